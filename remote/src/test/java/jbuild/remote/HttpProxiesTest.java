package jbuild.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** These tests only choose a proxy, and connect to nothing. */
class HttpProxiesTest {
  private static String proxyFor(String url, String variables) {
    Map<String, String> environment = new HashMap<>();
    for (String variable : variables.split("; ")) {
      environment.put(variable.split("=", 2)[0], variable.split("=", 2)[1]);
    }
    HttpProxies.Choice choice = new HttpProxies(environment).choose(URI.create(url));
    return choice == null
        ? "none"
        : choice.address().getHostString() + ":" + choice.address().getPort();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://a.test  | http_proxy=http://p:1/                | p:1
          http://a.test  | http_proxy=p                          | p:1080
          http://a.test  | http_proxy=u:a@b@[::1]:2              | [::1]:2
          http://a.test  | HTTP_PROXY=p:1; https_proxy=p:2       | none
          https://a.test | http_proxy=p:1                        | none
          https://a.test | https_proxy=p:1; HTTPS_PROXY=p:2      | p:1
          https://a.test | https_proxy=; HTTPS_PROXY=p:2         | p:2
          http://a.test  | http_proxy=p:1; NO_PROXY=a.test       | none
          http://a.test  | http_proxy=p:1; no_proxy=b; NO_PROXY=* | p:1
          http://a.test  | http_proxy=socks5://p:1; no_proxy=*   | none
          """)
  void theVariablesAreThoseOfCurl(String url, String variables, String proxy) {
    assertThat(proxyFor(url, variables)).isEqualTo(proxy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          localhost      | x                    | none
          a.localhost    | x                    | none
          127.0.0.2      | x                    | none
          [::1]          | x                    | none
          127.0.0.1.test | x                    | p:1
          b.a.test       | x, A.test            | none
          a.test         | .a.test              | none
          b.a.test       | *.a.test             | none
          ba.test        | a.test,,             | p:1
          a.test:81      | a.test:81            | none
          a.test         | a.test:81            | p:1
          192.0.2.7      | 192.0.2.7            | none
          192.0.2.7      | 2.7,192.0.2.70,::/0  | p:1
          192.0.2.7      | 192.0.2.0/29         | none
          192.0.2.8      | 192.0.2.0/29         | p:1
          [2001:db8::1]  | 2001:db8::/32        | none
          [2001:db8::1]  | [2001:db8:0::1]:80   | none
          """)
  void loopbackAndWhatNoProxyNamesAreReachedDirectly(String host, String exempt, String proxy) {
    assertThat(proxyFor("http://" + host, "http_proxy=p:1; no_proxy=" + exempt)).isEqualTo(proxy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"socks5://me:hush@p:1", "https://p", "me:hush@p:99999", "a b"})
  void anyOtherProxyIsRefusedWithoutItsPassword(String value) {
    assertThatThrownBy(() -> proxyFor("http://a.test", "http_proxy=" + value))
        .hasMessage("$http_proxy must be http://HOST:PORT, or no_proxy must name a.test");
  }
}

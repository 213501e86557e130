package jbuild.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Headless Chromium, with a profile of its own and no traffic of its own. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser(Path scratch) throws IOException {
    ChromeOptions options = new ChromeOptions().setBinary(ProgramCase.needs("chromium").toFile());
    options.addArguments(
        "--headless",
        "--window-size=1400,900",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--user-data-dir=" + Files.createTempDirectory(scratch, "browser"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(ProgramCase.needs("chromedriver").toFile())
                .build(),
            options);
  }

  Browser open(String url) {
    driver.get(url);
    return this;
  }

  /** Types into whatever has the focus. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  Browser showAsPhone() {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 700, "deviceScaleFactor", 2, "mobile", true));
    return this;
  }

  /** The value of an expression in the page, as text. */
  String ask(String expression) {
    return String.valueOf(driver.executeScript("return " + expression));
  }

  /** Waits until an expression's value holds a text. A page may be reloading meanwhile. */
  void await(String expression, String text) {
    Jbuild.eventually(
        () ->
            assertThatCode(() -> assertThat(ask(expression)).contains(text))
                .doesNotThrowAnyException());
  }

  @Override
  public void close() {
    driver.quit();
  }
}

package jbuild.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import jbuild.errors.Place;
import jbuild.text.Template;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramFinderTest {
  private static List<IndirectProgram> indirect(String... commands) {
    return ShellCommand.indirectPrograms(Stream.of(commands).map(ShellCommand::new).toList());
  }

  private static CommandTemplate script(String text) {
    return new CommandTemplate(Template.parse(text, new Place("f", 1, 1)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '^',
      textBlock =
          """
          sh gen.sh a.txt > out                          => ./gen.sh
          /bin/bash -eo pipefail +x -- tools/gen.sh      => ./tools/gen.sh
          bash -ec 'cd sub; ./gen "$1"' sh ./not         => ./sub/gen
          sh < gen.sh                                    => ./gen.sh
          sh gen.sh < data                               => ./gen.sh
          . ./env.sh; source more.sh                     => ./env.sh ./more.sh
          python3.11 -u -W ignore -Xutf8 gen.py -c x     => ./gen.py
          $VENV/bin/python gen.py                        => ./gen.py
          python -m pkg a.py; python -Ic 'x' b.py        =>
          perl -w -I lib -Mstrict -i.bake gen.pl in      => ./gen.pl
          perl -lne 'print' in; ruby -e 1 in             =>
          ruby -C sub -r ./pre.rb gen.rb                 => ./sub/pre.rb ./sub/gen.rb
          node --require=./a.js --no-warnings b.js c     => ./a.js ./b.js
          java -Xmx1g -cp a.jar:classes -jar b.jar -p c.jar => ./a.jar ./b.jar
          java --source 17 Gen.java; java Main X.java    => ./Gen.java
          awk -F : -v a=1 -f a.awk -fb.awk data          => ./a.awk ./b.awk
          awk '{ print }' data; sed -n -f s.sed data     => ./s.sed
          awk -f - data; sh /dev/stdin; sh "$script" x   =>
          env -i -u X A=1 B="$C" ./gen ./not             => ./gen
          env -C sub ./gen; ./other                      => ./sub/gen
          time -p nice -n 5 timeout -s INT $T nohup ./gen => nice timeout nohup ./gen
          xargs -0 -n 1 -I{} sh gen.sh {}                => sh ./gen.sh
          find . -name x -exec ./gen {} +                => ./gen
          command -v ./not; command cc; exec sh gen.sh   => cc ./gen.sh
          2>/dev/null ./gen; 2>&1 >log A=1 ./other       => ./gen ./other
          (cd sub && ./a); ./b                           => ./sub/a ./b
          cd sub; cd -P deep; ../a; cd /opt && bin/b     => ./sub/deep/../a /opt/bin/b
          cd "$X"; ./a; sh b; sh /c; cd /d; cd -; ./e    => /c
          mkdir b && cd b && ./a                         => ./b/a
          cd b || exit; ./a                              => ./b/a
          cd b 2>/dev/null || true; ./a                  => ./b/a ./a
          test -d b && cd b; ./a                         => ./b/a ./a
          if x; then cd b; fi; ./a                       => ./b/a ./a
          cd b | cat; cd c & ./a                         => ./a
          (cd b; case $x in y) ./a;; esac; ./c); ./d     => ./b/a ./b/c ./d
          for sh in a b; do :; done; echo sh x # sh y    =>
          echo "$(cd b; sh a.sh)"; sh c.sh               => ./b/a.sh ./c.sh
          """)
  void findsWhatIsRunIndirectly(String command, String programs) {
    assertThat(indirect(command))
        .extracting(IndirectProgram::name)
        .containsExactly(programs == null ? new String[0] : programs.split(" "));
  }

  @Test
  void eachCommandOfAListBeginsInTheJobsFolder() {
    assertThat(indirect("mkdir -p a &&\n cd a &&\n sh x", "sh y"))
        .containsExactly(new IndirectProgram("./a/x", false), new IndirectProgram("./y", true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"echo a > b; sh x", "tar xf a; sh x", ". ./x; echo a >> x"})
  void knowsWhenAScriptMayBeTheCommandsOwn(String command) {
    assertThat(indirect(command)).containsExactly(new IndirectProgram("./x", true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '^',
      textBlock =
          """
          export A={{v}} B=-{{v}}            => export A='a b' B=-'a b'
          readonly A={{v}}; x A={{v}}        => readonly A='a b'; x A=a A=b
          f() { local A={{v}}; }             => f() { local A='a b'; }
          command export A={{v}} {{v}}       => command export A='a b' a b
          env -u B A={{v}} cc -DX={{v}} Y={{v}} => env -u B A='a b' cc -DX=a -DX=b Y=a Y=b
          timeout 5 /usr/bin/env A={{v}} x   => timeout 5 /usr/bin/env A='a b' x
          env --unset={{v}} x                => env --unset=a --unset=b x
          2>log A={{v}} x                    => 2>log A='a b' x
          echo export A={{v}}                => echo export A=a A=b
          """)
  void aListIsOneValueInEveryKindOfAssignment(String command, String expanded) {
    assertThat(script(command).expand(placeholder -> List.of("a", "b")).text()).isEqualTo(expanded);
  }

  @Test
  void onlyCommandsThatCountMoreThanTheyDidSaySo() {
    assertThat(List.of("sh gen.sh > {{out}}", "(cd a); ./gen", "2>&1 ./gen", "export A={{v}}"))
        .allMatch(command -> script(command).hasIndirection());
    assertThat(List.of("A={{v}} ./gen $(cd a; pwd) 2>&1", "exec bin/gen", "sh {{in}}", "cd a; cc"))
        .noneMatch(command -> script(command).hasIndirection());
  }
}

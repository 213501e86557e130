package jbuild.ninja;

import static org.assertj.core.api.Assertions.assertThat;

import jbuild.session.ProjectCase;
import jbuild.session.RoundResult;
import jbuild.session.TestProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NinjaTest extends ProjectCase {
  private static final String RULES =
      """
      rule cp
        command = cat $in > $out
      rule run
        command = $do
      """;

  private TestProject ninja(String text) {
    return project.write("build.ninja", RULES + text);
  }

  @Test
  void variablesHaveTheirScopesAndEscapes() {
    project
        .write("sub.ninja", "v = sub\nrule cp\n  command = echo own $v > $out\nbuild s: cp\n")
        .write("inc.ninja", "v = included\r\n");
    ninja(
            """
        v = first
        early = $v
        rule show
          # A rule's variables are filled in last.
          command = echo $early ${v}. $w '$$x' a$
              b > $out; false; true
        subninja sub.ninja
        include inc.ninja
        build a$ b$:c: show
        build d/../$w: show
          v = edge
          w = $v
        """)
        .build()
        .ran();
    assertThat(project.files(""))
        .containsEntry("s", "own sub\n")
        .containsEntry("a b:c", "first included. $x ab\n")
        .containsEntry("included", "first edge. included $x ab\n");
  }

  @Test
  void aStampMakesItsUsersRerunButTouchingASourceDoesNot() {
    ninja("build stamp: run in\n  do = touch stamp\nbuild user: cp stamp\n")
        .write("in", "1")
        .build()
        .ran();
    assertThat(project.write("in", "1").build().ran()).isEmpty();
    assertThat(project.write("in", "2").build().ran()).containsExactly("stamp", "user");
  }

  @Test
  void anIdenticalObjectRelinksNothingAndMsvcsNotesAreDependencies() {
    ninja(
            "build o: run c\n  do = echo c.c; echo 'Note: including file:  h'; echo warning; head -n1 h > o\n  deps = msvc\nbuild app: cp o\n")
        .write("c", "")
        .write("h", "1\n");
    assertThat(project.build().output()).isEqualTo("warning\n");
    assertThat(project.write("h", "1\n2\n").build().ran()).containsExactly("o");
    assertThat(project.write("h", "2\n").build().ran()).containsExactly("o", "app");
  }

  @Test
  void anEdgeWithoutItsOutputAlwaysRunsAndSoDoTheUsersOfAnEmptyPhony() {
    ninja(
            "build task: run\n  do = true\nbuild force: phony\nbuild a: cp in | force\nbuild b: cp in || force\n")
        .write("in", "")
        .build()
        .ran();
    assertThat(project.build().ran()).containsExactlyInAnyOrder("task", "a");
  }

  @Test
  void orderOnlyInputsCanChangeWithoutARerunAndValidationsAreBuilt() {
    ninja("build a: cp in\ndefault a\n").write("in", "").build().ran();
    assertThat(
            ninja("build a: cp in || b |@ check\nbuild b: cp in\nbuild check: cp a\ndefault a\n")
                .build()
                .ran())
        .containsExactlyInAnyOrder("b", "check");
    assertThat(project.write("in", "2").build("in^").ran()).contains("a");
  }

  @Test
  void aDyndepFileOrdersEdgesByWhatTheyTurnOutToMake() {
    project
        .write("a", "1")
        .write(
            "scan",
            "ninja_dyndep_version = 1\nbuild a.o | a.mod: dyndep\n  restat = 1\nbuild b.o: dyndep | a.mod\n");
    ninja(
        """
        build dd: cp scan
        build b.o: run || dd
          do = cp a.mod b.o
          dyndep = dd
        build a.o: run a || dd
          do = cp a a.o; head -c1 a | cmp -s - a.mod || head -c1 a > a.mod
          dyndep = dd
        default b.o
        """);
    assertThat(project.build().ran()).containsExactly("dd", "a.o", "b.o");
    assertThat(project.write("a", "12").build().ran()).containsExactly("a.o");
    assertThat(project.write("a", "2").build().ran()).containsExactly("a.o", "b.o");
    assertThat(project.delete("a.mod").build().ran()).containsExactly("a.o", "b.o");
    assertThat(project.build().ran()).isEmpty();
  }

  @Test
  void theFileIsMadeAgainFirstAndItsGeneratorsOutputsAreNeverRemoved() {
    String generator = RULES + "build build.ninja: cp plan\n  generator = 1\n";
    project
        .write("in", "")
        .write("plan", generator + "build old: cp in\n")
        .write("build.ninja", project.read("plan"));
    assertThat(project.build().ran()).containsExactly("old");
    project.write("plan", generator + "build new: cp in\n");
    assertThat(project.build("new").ran()).containsExactly("build.ninja", "new");
    assertThat(project.path("old")).doesNotExist();
    assertThat(project.build("nwe").errors(RoundResult.BAD_REQUEST))
        .contains("Did you mean \"new\"?");
    project.clean().ran();
    assertThat(project.files("")).containsOnlyKeys("in", "plan", "build.ninja", ".ninja_log");
  }

  @Test
  void aFileThatIsNeverUpToDateIsGivenUp() {
    ninja(
        "build force: phony\nbuild build.ninja: run force\n  do = echo '#' >> build.ninja\n  generator = 1\n");
    assertThat(project.build().errors(RoundResult.BAD_REQUEST))
        .contains("still out of date after it was made 100 times");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      build a: cq b                    ~ build.ninja:5: there is no rule "cq" above. Did you mean "cp"?
      build a cp b                     ~ build.ninja:5: ":" must come next
      x = $(y)                         ~ build.ninja:5: a $ must begin
      build a: cp $¶ b¶¶  x = 1        ~ build.ninja:8: this line is indented
      rule r¶\tcommand = x             ~ build.ninja:5: rule "r" has no command
      rule r¶ comand = x               ~ build.ninja:6: a rule has no variable "comand". Did you mean "command"?
      build a: cp¶build a: cp          ~ build.ninja:6: two build statements make a: this one, and that at build.ninja:5
      build a: cp¶ pool = p            ~ build.ninja:5: there is no pool "p"
      include nowhere                  ~ build.ninja:5: cannot read
      subninja build.ninja             ~ build.ninja:5: build.ninja includes itself
      default a                        ~ build.ninja:5: no build statement above makes "a"
      ninja_required_version = 1.99    ~ build.ninja:5: this file needs Ninja 1.99
      build a: cp b¶build b: cp a      ~ build.ninja:5: a cycle of dependencies: a -> b -> a
      rule r¶ command = $command¶build a: r ~ build.ninja:5: the variables of rule "r" are defined by one another
      """)
  void aMistakeIsReportedWithItsFileAndLine(String text, String message) {
    assertThat(ninja(text.replace('¶', '\n') + "\n").build().errors(RoundResult.BAD_REQUEST))
        .startsWith(message);
  }

  @Test
  void aMissingInputNamesItsEdge() {
    assertThat(ninja("build a: cp b\n").build().errors(RoundResult.FAILED))
        .startsWith("build.ninja:5: b is missing");
  }

  @Test
  void twoEdgesMaySwapWhichUsesTheOther() {
    ninja(
        """
      rule compile
        command = cat $in $$(cat $in) > $out; echo $out: $in $$(cat $in) > $out.d
        depfile = $out.d
        deps = gcc
        dyndep = order
      build order: cp order.in
      build a: compile a.src || order
      build b: compile b.src || order
      """);
    String order = "ninja_dyndep_version = 1\nbuild %s: dyndep\nbuild %s: dyndep | %1$s\n";
    project
        .write("a.src", "")
        .write("b.src", "a")
        .write("order.in", order.formatted("a", "b"))
        .build()
        .ran();
    project.write("b.src", " a").build().ran();
    project.write("a.src", "b").write("b.src", " ").write("order.in", order.formatted("b", "a"));
    assertThat(project.settled().build().ran()).containsExactly("order", "b", "a");
    assertThat(project.read("a")).isEqualTo("b ");
    assertThat(project.build().ran()).isEmpty();
  }
}

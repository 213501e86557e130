package jbuild.noop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import jbuild.event.Event;
import jbuild.files.DiskObserver;
import jbuild.load.ProjectLocation;
import jbuild.session.ProjectCase;
import jbuild.session.Request;
import jbuild.session.RoundResult;
import jbuild.session.Session;
import jbuild.session.TestProject;
import jbuild.text.Bytes;
import jbuild.variables.VariableCommands;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A start that first asks whether there is anything to do, and then has to build. */
class VariableCommandsTest extends ProjectCase {
  private NoOpConditions conditions;

  @BeforeEach
  void buildOnce() throws IOException {
    project.write("answer", "1");
    project.rules(
        """
        [vars]
        z = { run = 'echo z >> asked; cat answer' }
        a = { run = 'echo a >> asked; cat made', needs = 'made' }
        [rule.made]
        to = 'made'
        run = 'echo {{z}} > {{out}}'
        [rule.out]
        to = 'out'
        run = 'echo {{a}} > {{out}}'
        """);
    Request request = project.request();
    try (Session session = project.open(new ArrayList<>())) {
      session.build();
      Bytes.Out out = new Bytes.Out();
      session
          .noOpConditions(ProjectLocation.of(request.folder(), request.file()), request)
          .write(out);
      conditions = NoOpConditions.read(new Bytes.In(out.toArray()));
    }
    project.delete("asked");
  }

  private TestProject.Result start() throws Exception {
    VariableCommands answers = new VariableCommands();
    assertThat(conditions.holds(project.path(""), answers)).isFalse();
    List<Event> events = new ArrayList<>();
    Request request = project.request();
    try (Session session =
        new Session(
            ProjectLocation.of(request.folder(), request.file()).with(answers),
            request,
            events::add,
            DiskObserver.NONE)) {
      return new TestProject.Result(session.build(), events);
    }
  }

  @Test
  void eachCommandRunsOnceAndAfterWhatItNeeds() throws Exception {
    project.write("answer", "2");
    assertThat(start().ran()).containsExactly("made", "out");
    assertThat(project.read("out")).isEqualTo("2\n");
    assertThat(project.read("asked")).isEqualTo("z\na\n");
  }

  @Test
  void aCommandThatFailsRunsOnceAndKeepsItsMessage() throws Exception {
    project.delete("answer");
    assertThat(start().errors(RoundResult.BAD_REQUEST)).contains("exit code 1", "cat: answer");
    assertThat(project.read("asked")).isEqualTo("z\n");
  }
}

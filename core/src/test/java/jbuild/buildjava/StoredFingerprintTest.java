package jbuild.buildjava;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jbuild.buildjava.bytecode.CodeFingerprint;
import jbuild.buildjava.bytecode.UserClasses;
import jbuild.files.BuildFolder;
import jbuild.files.Names;
import org.junit.jupiter.api.Test;

class StoredFingerprintTest extends JavaCase {
  /** Stores and caches hold these figures, so they must not change. */
  @Test
  void theObjectsOfTheApiHashAsTheyDid() throws IOException {
    Names names = new Names(project.path(""));
    UserClasses program =
        UserClasses.compile(
            Map.of("A.java", "class A {}"), Map.of(), project.path("classes"), false);
    UserCode code = new UserCode(program, names, BuildFolder.TOP, "Build.java", List.of());
    JavaRules rules = new JavaRules(code, new JavaBuild.Scope(names, null, null, null));
    assertThat(
            Stream.of(
                    rules,
                    rules.resource("r", 1),
                    rules.cachedOracle("o", (context, question) -> question))
                .map(held -> CodeFingerprint.of(held, program, names).hash()))
        .containsExactly(-3096651899685931357L, -8489939415477177568L, -8090521637357351813L);
  }
}

package jbuild.store;

import static org.assertj.core.api.Assertions.assertThat;

import jbuild.jvm.PackagedResources;
import jbuild.session.ProjectCase;
import jbuild.shell.CommandTemplate;
import org.junit.jupiter.api.Test;

class StoreFaultsTest extends ProjectCase {
  @Test
  void noFailedReadFullDiskInterruptOrFullHeapLosesARow() {
    needs("cc");
    project
        .write("faults.c", PackagedResources.text(StoreFaultsTest.class, "faults.c"))
        .shell("cc -shared -fPIC faults.c -ldl -o ../faults.so");
    String printed =
        project.shell(
            "LD_PRELOAD=%s %s/bin/java -Xmx32m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp %s %s \"$PWD\""
                .formatted(
                    CommandTemplate.quote(scratch.resolve("faults.so").toString()),
                    CommandTemplate.quote(System.getProperty("java.home")),
                    CommandTemplate.quote(System.getProperty("java.class.path")),
                    StoreFaults.class.getName()));
    assertThat(printed)
        .containsPattern("read: [1-9]\\d+ faults")
        .containsPattern("full: [1-9]\\d* faults");
  }
}

package jbuild.console;

import com.samskivert.mustache.Mustache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import jbuild.jvm.PackagedResources;

/**
 * The shells for which {@code --completion} prints a script. The scripts complete flags and
 * targets.
 */
enum ShellCompletion {
  BASH,
  ZSH,
  FISH;

  /** Fills in this shell's template from the table of flags. */
  String script() {
    List<Map<String, Object>> flags = new ArrayList<>();
    for (Flag<?> option : Flags.all()) {
      for (String name : option.names()) {
        boolean optional = option.bareValue() != null;
        String label = optional ? "" : option.label();
        Map<String, Object> flag = new HashMap<>();
        flag.put("name", name);
        flag.put("bare", name.replaceFirst("^-+", ""));
        flag.put("long", name.startsWith("--"));
        flag.put("help", option.help().replaceAll("['\\[\\]:]", ""));
        flag.put("value", !label.isEmpty());
        flag.put("folder", label.startsWith("DIR"));
        flag.put("file", label.equals("FILE"));
        flag.put("target", label.equals("TARGET"));
        flag.put("choices", optional ? "" : String.join(" ", option.choices()));
        flags.add(flag);
      }
    }
    String template =
        PackagedResources.text(
            ShellCompletion.class, "completion." + name().toLowerCase(Locale.ROOT));
    return Mustache.compiler()
        .escapeHTML(false)
        .emptyStringIsFalse(true)
        .compile(template)
        .execute(Map.of("flags", flags));
  }
}

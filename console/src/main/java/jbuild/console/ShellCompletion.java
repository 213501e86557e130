package jbuild.console;

import com.samskivert.mustache.Mustache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import jbuild.jvm.Resources;
import picocli.CommandLine;

/** Scripts that complete flags, from the command line's own description, and targets. */
enum ShellCompletion {
  BASH,
  ZSH,
  FISH;

  /** The script, for a parser's options. */
  String script(List<CommandLine.Model.OptionSpec> options) {
    List<Map<String, Object>> flags = new ArrayList<>();
    for (CommandLine.Model.OptionSpec option : options) {
      for (String name : option.names()) {
        boolean optional = OptionParser.mayBeBare(name);
        String label = option.arity().max() == 0 || optional ? "" : option.paramLabel();
        Map<String, Object> flag = new HashMap<>();
        flag.put("name", name);
        flag.put("bare", name.replaceFirst("^-+", ""));
        flag.put("long", name.startsWith("--"));
        flag.put("help", option.description()[0].replaceAll("['\\[\\]:]", ""));
        flag.put("value", !label.isEmpty());
        flag.put("folder", label.startsWith("DIR"));
        flag.put("file", label.equals("FILE"));
        flag.put("target", label.equals("TARGET"));
        flag.put("choices", optional ? "" : String.join(" ", OptionParser.choices(option)));
        flags.add(flag);
      }
    }
    String template =
        Resources.text(ShellCompletion.class, "completion." + name().toLowerCase(Locale.ROOT));
    return Mustache.compiler()
        .escapeHTML(false)
        .emptyStringIsFalse(true)
        .compile(template)
        .execute(Map.of("flags", flags));
  }
}

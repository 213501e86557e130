package jbuild.site.structure;

import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.errors.BadRequest;
import jbuild.errors.Place;
import jbuild.frontmatter.DateParser;
import jbuild.frontmatter.Fields;
import jbuild.frontmatter.FrontMatter;
import org.jspecify.annotations.Nullable;

/** Reads {@link PageFields} from front matter, under the names that Jekyll, Hugo and Zola use. */
public final class PageFieldsReader {
  /** A name that begins with a date. */
  static final Pattern DATED_NAME =
      Pattern.compile("(\\d{4}-\\d{1,2}-\\d{1,2})[-_](.+)", Pattern.DOTALL);

  private static final Pattern PLAIN_DAY =
      Pattern.compile("[12]\\d{3}-(0[1-9]|1[012])-(0[1-9]|1\\d|2[0-8])");
  private static final Pattern NO_NAME = Pattern.compile("(?s).*[\\\\\\p{Cntrl}].*");

  private final String file;
  private final FrontMatter matter;
  private final Consumer<String> warnings;

  /** Takes a file's front matter, and what to tell of the fields that are passed over. */
  public PageFieldsReader(String file, FrontMatter matter, Consumer<String> warnings) {
    this.file = file;
    this.matter = matter;
    this.warnings = warnings;
  }

  /**
   * Reads the fields.
   *
   * @param heading gives the title, if the front matter has none
   * @throws BadRequest if an address would lead out of the site, or it is unclear whether the page
   *     is a draft
   */
  public PageFields read(Supplier<String> heading, boolean hasMath) {
    String title = text("title");
    String date = time("date");
    List<String> aliases = new ArrayList<>();
    for (String key : List.of("aliases", "redirect_from")) {
      list(Fields.get(matter.fields(), key), false).stream()
          .map(alias -> address(key, alias))
          .filter(alias -> !alias.isEmpty())
          .forEach(aliases::add);
    }
    return new PageFields(
        title.isEmpty() ? heading.get() : title,
        date.isEmpty() ? dateInName() : date,
        first(this::time, "updated", "lastmod", "last_modified_at"),
        text("slug").isEmpty() ? "" : path("slug", text("slug")),
        first(key -> address(key, text(key)), "url", "permalink", "path"),
        aliases,
        isDraft(),
        weight(),
        tags(),
        hasMath);
  }

  private static String first(UnaryOperator<String> read, String... keys) {
    return Stream.of(keys).map(read).filter(value -> !value.isEmpty()).findFirst().orElse("");
  }

  private String text(String key) {
    Object value = Fields.get(matter.fields(), key);
    return value == null
            || value instanceof List<?>
            || (value instanceof Map<?, ?> && !Fields.isFalseWord(value))
        ? ""
        : Fields.text(value).strip();
  }

  private Place placeOf(String key) {
    return matter
        .places()
        .getOrDefault(
            Objects.requireNonNullElse(Fields.keyFor(matter.fields(), key), key),
            new Place(file, 0, 0));
  }

  /**
   * Whether the page is a draft.
   *
   * @throws BadRequest if that is unclear
   */
  public boolean isDraft() {
    // Some sites put a date under "published".
    return flag("draft", false)
        || (!text("published").matches("(?s).*\\d{4}.*") && !flag("published", true));
  }

  private boolean flag(String key, boolean otherwise) {
    String word = text(key).toLowerCase(Locale.ROOT);
    Object value = Fields.get(matter.fields(), key);
    if (List.of("true", "yes", "on", "1").contains(word)) {
      return true;
    } else if (List.of("false", "no", "off", "0").contains(word)) {
      return false;
    } else if (!word.isEmpty()) {
      throw placeOf(key).error(key + " must be true or false, but is \"" + text(key) + "\".");
    } else if (value instanceof List<?> || value instanceof Map<?, ?>) {
      throw placeOf(key).error(key + " must be true or false, but is a list or a table.");
    }
    return otherwise;
  }

  private String time(String key) {
    try {
      return text(key).isEmpty() ? "" : iso(text(key));
    } catch (DateTimeException e) {
      warnings.accept(
          placeOf(key)
              + ": the "
              + key
              + " is passed over, since \""
              + text(key)
              + "\" "
              + e.getMessage());
      return "";
    }
  }

  private static String iso(String date) {
    if (PLAIN_DAY.matcher(date).matches()) {
      // Most dates are such, and need no parser.
      return date + "T00:00:00Z";
    }
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(DateParser.parseWithZone(date));
  }

  /** The date that the file's name begins with or, for an index, the folder's. */
  private String dateInName() {
    Matcher dated =
        DATED_NAME.matcher(
            Addresses.lastOf(SourceNames.indexRank(file) < 0 ? file : Addresses.folderOf(file)));
    try {
      return dated.matches() ? iso(dated.group(1)) : "";
    } catch (DateTimeException e) {
      warnings.accept(
          file
              + ": the date in its name is passed over, since \""
              + dated.group(1)
              + "\" "
              + e.getMessage());
      return "";
    }
  }

  private double weight() {
    String weight = text("weight");
    if (!weight.isEmpty() && weight.matches("[-+]?\\d+(\\.\\d+)?")) {
      return Double.parseDouble(weight);
    } else if (!weight.isEmpty()) {
      warnings.accept(
          placeOf("weight")
              + ": the weight is passed over, since \""
              + weight
              + "\" is no number.");
    }
    return Double.POSITIVE_INFINITY;
  }

  private String address(String key, String written) {
    if (written.isEmpty()) {
      return "";
    } else if (Addresses.isExternal(written) || written.matches("(?s)(.*/)?:[a-z].*|.*[?#].*")) {
      warnings.accept(
          placeOf(key)
              + ": the "
              + key
              + " is passed over, since \""
              + written
              + "\" is no plain path within the site.");
      return "";
    }
    String path = path(key, Addresses.decode(written));
    return path.endsWith(".html") && !written.endsWith("/")
        ? path
        : Addresses.join(path, Addresses.INDEX);
  }

  private String path(String key, String written) {
    String path = Addresses.normalize(written);
    if (path.equals("..") || path.startsWith("../") || NO_NAME.matcher(path).matches()) {
      throw placeOf(key)
          .error(
              "the "
                  + key
                  + " \""
                  + written
                  + "\" "
                  + (path.startsWith("..")
                      ? "leads out of the site."
                      : "has a backslash or a control character."));
    }
    return path;
  }

  private List<String> tags() {
    Object taxonomies = Fields.get(matter.fields(), "taxonomies");
    Set<String> tags = new LinkedHashSet<>();
    for (Map<?, ?> table :
        taxonomies instanceof Map<?, ?> more
            ? List.<Map<?, ?>>of(matter.fields(), more)
            : List.<Map<?, ?>>of(matter.fields())) {
      for (String key : List.of("tags", "categories", "tag", "category")) {
        tags.addAll(list(Fields.get(table, key), key.endsWith("s")));
      }
    }
    return List.copyOf(tags);
  }

  /**
   * Reads a list, or one text. That may be split: at commas or, in a post of Jekyll's, at spaces.
   */
  private List<String> list(@Nullable Object value, boolean split) {
    Stream<?> items = Stream.ofNullable(value);
    if (value instanceof List<?> list) {
      items = list.stream();
    } else if (value instanceof String text && split) {
      items =
          Stream.of(
              text.split(
                  text.contains(",") || !("/" + file).contains("/_posts/") ? "," : "\\s+", -1));
    }
    return items
        .filter(
            item -> item instanceof String || (value instanceof List<?> && item instanceof Boolean))
        .map(item -> item.toString().strip())
        .filter(item -> !item.isEmpty())
        .toList();
  }
}

package jbuild.site;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jbuild.api.Context;
import jbuild.site.markdown.Body;
import jbuild.site.structure.Addresses;
import jbuild.site.structure.LinkIndex;
import org.jspecify.annotations.Nullable;

/**
 * Turns the destinations in one page's text into URLs in the site. A destination is tried as GitHub
 * reads it, from the page's file, and then as other generators do, from the page's address.
 *
 * @param source the page whose text it is
 * @param address that page's address
 * @param urls gives the URL of an address, for wherever the text is shown
 * @param problems is told of each link that leads nowhere, and why
 */
record LinkResolver(
    Context context,
    SiteOracles oracles,
    SiteSettings settings,
    PageSource source,
    String address,
    UnaryOperator<String> urls,
    BiConsumer<Body.Use, String> problems) {
  private static final Pattern PARTS =
      Pattern.compile("([^?#]*)(\\?[^#]*)?(?:#(.*))?", Pattern.DOTALL);

  String urlOf(Body.Use link) {
    String destination = link.text();
    // A tag of another generator's has a warning of its own.
    if (destination.isEmpty()
        || Addresses.isExternal(destination)
        || destination.contains("{{")
        || destination.contains("{%")) {
      return Addresses.escape(destination);
    }
    Matcher parts = PARTS.matcher(destination);
    String path = parts.matches() ? Addresses.decode(parts.group(1)) : "";
    LinkIndex.Target target =
        path.isEmpty() ? new LinkIndex.Target(address, source.file()) : find(path);
    if (target == null) {
      problems.accept(
          link,
          isOutside(path)
              ? "leads out of the site, whose files are in "
                  + settings.content()
                  + " and "
                  + settings.staticFolder()
              : "leads to no page or file of the site");
      return Addresses.escape(destination);
    }
    String fragment = parts.group(3) == null ? "" : "#" + anchor(link, target, parts.group(3));
    String url = urls.apply(target.address());
    // On its own page a link needs no path, and then does not load the page again.
    boolean here = path.isEmpty() && url.equals(Addresses.between(address, address));
    return (here ? "" : url)
        + Addresses.escape(Objects.requireNonNullElse(parts.group(2), "") + fragment);
  }

  private String fromSource(String path) {
    return Addresses.normalize(Addresses.join(Addresses.folderOf(source.file()), path));
  }

  private boolean isOutside(String path) {
    return !path.startsWith("/")
        && !path.startsWith("@/")
        && !settings.content().isEmpty()
        && !(fromSource(path) + "/").startsWith(settings.content() + "/");
  }

  private LinkIndex.@Nullable Target find(String path) {
    if (path.chars().anyMatch(Character::isISOControl)) {
      return null;
    }
    List<String> files = new ArrayList<>();
    List<String> addresses = new ArrayList<>();
    if (path.startsWith("@/")) {
      files.add(Addresses.join(settings.content(), path.substring(2)));
    } else if (path.startsWith("/")) {
      String base = Addresses.decode(settings.basePath());
      addresses.add(path);
      if (base.length() > 1 && (path + "/").startsWith(base)) {
        addresses.add(path.substring(base.length() - 1));
      }
      files.addAll(List.of(settings.content() + path, path));
    } else {
      files.add(fromSource(path));
      addresses.add(Addresses.join(Addresses.folderOf(address), path));
    }
    Stream<String> byFile = files.stream().map(Addresses::normalize).map(LinkIndex::ofSource);
    Stream<String> byAddress =
        addresses.stream().map(Addresses::normalize).map(LinkIndex::ofAddress);
    for (String key :
        (path.startsWith("/") ? Stream.concat(byAddress, byFile) : Stream.concat(byFile, byAddress))
            .toList()) {
      Optional<LinkIndex.Target> found = context.ask(oracles.target, key);
      if (found.isPresent()) {
        return found.get();
      }
    }
    return madeByAnother(path, addresses);
  }

  /** Finds a file in the output folder that another rule makes, or that the user keeps there. */
  private LinkIndex.@Nullable Target madeByAnother(String path, List<String> addresses) {
    List<String> candidates = new ArrayList<>(addresses);
    String file = fromSource(path);
    for (String folder :
        path.startsWith("/") ? List.<String>of() : List.of(settings.content(), settings.output())) {
      if (folder.isEmpty() || file.startsWith(folder + "/")) {
        candidates.add(file.substring(folder.length()));
      }
    }
    for (String candidate : candidates) {
      String name = Addresses.normalize(candidate);
      for (String found :
          name.startsWith("..")
              ? List.<String>of()
              : Addresses.lastOf(name).contains(".")
                  ? List.of(name)
                  : List.of(Addresses.join(name, Addresses.INDEX))) {
        if (context.exists(SiteSettings.pathIn(settings.output(), found))) {
          return new LinkIndex.Target(found, "");
        }
      }
    }
    return null;
  }

  private String anchor(Body.Use link, LinkIndex.Target target, String fragment) {
    if (target.source().isEmpty()
        || fragment.isEmpty()
        || fragment.equalsIgnoreCase("top")
        || fragment.startsWith(":~:")) {
      return fragment;
    }
    String id =
        target.source().equals(source.file())
            ? source.body().anchor(Addresses.decode(fragment))
            : context
                .ask(oracles.anchor, target.source() + "#" + fragment.replace("#", "%23"))
                .orElse(null);
    if (id == null) {
      problems.accept(link, "names an anchor that " + target.source() + " does not have");
    }
    return id == null ? fragment : id;
  }
}

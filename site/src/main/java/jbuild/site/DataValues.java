package jbuild.site;

import com.samskivert.mustache.Mustache;
import java.util.List;
import java.util.stream.Stream;
import jbuild.api.Context;
import jbuild.errors.BadRequest;
import jbuild.site.structure.Addresses;
import org.jspecify.annotations.Nullable;

/**
 * The files in a folder of data, as a template sees them. It depends on just those that it names.
 */
record DataValues(Context context, SiteOracles oracles, String folder)
    implements Mustache.CustomContext {
  @Override
  public @Nullable Object get(String name) {
    String path = Addresses.join(folder, name);
    List<String> files =
        Stream.of(".yaml", ".yml", ".toml", ".json")
            .map(ending -> path + ending)
            .filter(file -> context.exists("./" + file))
            .toList();
    if (files.size() > 1) {
      throw new BadRequest(
          files.get(0)
              + " and "
              + files.get(1)
              + " both hold the data \""
              + name
              + "\". Rename one of them.");
    } else if (!files.isEmpty()) {
      return context.ask(oracles.data, files.get(0));
    }
    return context.exists("./" + path) ? new DataValues(context, oracles, path) : null;
  }
}

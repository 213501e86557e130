package jbuild.model;

import java.util.List;
import jbuild.files.BuildFolder;
import jbuild.text.Template;
import org.jspecify.annotations.Nullable;

/**
 * What is built for one build file's folder when no target is named.
 *
 * @param given the entries of its {@code default}. Without those it is all of its rules, and the
 *     default of each folder that it includes.
 * @param included the names of the folders that it includes
 */
public record DefaultTargets(
    BuildFolder folder, @Nullable List<Template> given, List<String> included) {}

package jbuild.model;

import java.util.List;
import java.util.Map;
import jbuild.action.OracleDefinition;
import jbuild.text.Template;
import jbuild.variables.Variable;
import org.jspecify.annotations.Nullable;

/**
 * All that a project's build files declare, after it has been checked.
 *
 * @param defaults what is built when no target is named, or null for every rule
 * @param gitignore whether wildcards skip the sources that git ignores
 */
public record BuildDefinition(
    Map<String, Rule> rules,
    Map<String, Variable> variables,
    Map<String, Integer> pools,
    Map<String, OracleDefinition> oracles,
    @Nullable List<Template> defaults,
    SharingSettings sharing,
    boolean gitignore) {}

package jbuild.site.structure;

import java.util.List;

/**
 * What a page's front matter and name say about its place in the site. An edit of the body leaves
 * it the same, so no list needs a look then. A text that is not given is empty.
 *
 * @param date when it was published, as an ISO time with its offset
 * @param updated when it was last changed, in the same form
 * @param address the whole address, if the front matter gives one
 * @param weight its place among pages without a date, or infinity
 * @param hasMath whether it needs the theme's files that set formulas
 */
public record PageFields(
    String title,
    String date,
    String updated,
    String slug,
    String address,
    List<String> aliases,
    boolean draft,
    double weight,
    List<String> tags,
    boolean hasMath) {}

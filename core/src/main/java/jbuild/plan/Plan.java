package jbuild.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import jbuild.errors.BadRequest;
import jbuild.files.Disk;
import jbuild.files.Glob;
import jbuild.files.IgnoredFiles;
import jbuild.files.Names;
import jbuild.files.Stamp;
import jbuild.jvm.HeapLimits;
import jbuild.model.ComputedJob;
import jbuild.model.ListedJob;
import jbuild.model.RuleSetting;
import jbuild.ownership.OwnedFile;
import jbuild.ownership.Ownership;
import jbuild.snapshot.Snapshot;
import jbuild.snapshot.SnapshotWriter;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that exist now, and the files that each pattern matches. When a file appears or
 * disappears, both are patched, and so on down the chain of rules, at a cost that does not depend
 * on the size of the project. For the engine's thread.
 */
public final class Plan {
  /** Is told of each change of the plan, so that the graph can follow it. */
  public interface Changes {
    /** Called when the job that makes a file may have changed. */
    void claimed(String name);

    /** Called when a job may have changed, with whether it now counts among its rule's jobs. */
    void planned(Job job, boolean active);

    /** Called when a name has entered or left a listing. */
    void listed(FileSet fileSet, String name, boolean present);

    /** Called when a job has left the plan, so that its files may need pruning. */
    void retired(Job job);
  }

  /** How often one chain of jobs may pass through the same rule, or one name come and go. */
  private static final int MOST_REPEATS = 32;

  /** The snapshot's section with the names of the rules whose finders have answered. */
  private static final String ANSWERED = "plan/answered";

  private final RuleResolver resolver;
  private final Ownership ownership;
  private final Disk disk;
  private final IgnoredFiles ignored;
  private final Changes changes;
  private final JobIndex jobs;
  private final OutputClaims claims;
  private final PatternVisibility visibility;

  private final List<ResolvedRule> chained = new ArrayList<>();
  private final ListingIndex listings;

  /** The rules with a finder that has not answered yet. */
  private final Set<ResolvedRule> awaited = new HashSet<>();

  private final Set<String> takenAsRemoved = new HashSet<>();
  private final Deque<String> todo = new ArrayDeque<>();
  private final Map<String, Integer> retractions = new HashMap<>();
  private boolean broken;

  /**
   * Finds the sources and plans the jobs for them, or takes both from a snapshot.
   *
   * @param snapshot one that was saved for the same rules, or {@link Snapshot#NONE}. The caller
   *     must {@link #refresh} each name that has changed since.
   * @throws BadRequest if rules feed one another without end, or there are too many jobs
   */
  public Plan(
      RuleResolver resolver,
      Ownership ownership,
      Disk disk,
      IgnoredFiles ignored,
      Changes changes,
      Snapshot snapshot) {
    this.resolver = resolver;
    this.ownership = ownership;
    this.disk = disk;
    this.ignored = ignored;
    this.changes = changes;
    this.jobs = new JobIndex(resolver.all(), snapshot);
    this.claims = jobs.claims();
    this.listings = new ListingIndex(resolver, snapshot);
    this.visibility = new PatternVisibility(resolver, claims, ownership, disk, ignored);
    for (ResolvedRule resolvedRule : resolver.all()) {
      if (resolvedRule.kind() == ResolvedRule.Kind.EACH) {
        chained.add(resolvedRule);
      } else if (resolvedRule.kind() == ResolvedRule.Kind.COMPUTED
          && snapshot.section(ANSWERED).find(resolvedRule.rule().name()) < 0) {
        awaited.add(resolvedRule);
      }
    }
    if (!snapshot.isPresent()) {
      resolver.all().forEach(this::addFixedJobs);
      visibility.scan(chainedFileSets(), null, name -> update(name, () -> true));
      drain();
    }
  }

  private void addFixedJobs(ResolvedRule resolvedRule) {
    if (resolvedRule.kind() == ResolvedRule.Kind.SINGLE) {
      Job job = Job.of(resolvedRule, null, Glob.Match.NONE);
      replace(resolvedRule, job.id(), job);
    }
    for (ListedJob listed : resolvedRule.rule().get(RuleSetting.LISTED_JOBS)) {
      Job job = Job.of(resolvedRule, listed);
      replace(resolvedRule, job.id(), job);
    }
  }

  /** Writes the jobs and the listings into a snapshot. */
  public void save(SnapshotWriter out) {
    jobs.save(out);
    listings.save(out);
    out.section(ANSWERED);
    resolver.all().stream()
        .filter(one -> one.kind() == ResolvedRule.Kind.COMPUTED && !awaited.contains(one))
        .forEach(one -> out.add(one.rule().name()));
  }

  /** The resolved rules that the plan was made from. */
  public RuleResolver resolver() {
    return resolver;
  }

  /** Whether an update failed half way, so that the plan must be made again. */
  public boolean broken() {
    return broken;
  }

  private List<FileSet> chainedFileSets() {
    List<FileSet> fileSets = new ArrayList<>();
    chained.forEach(
        resolvedRule -> resolvedRule.from().forEach(input -> fileSets.add((FileSet) input)));
    return fileSets;
  }

  /** Updates the plan for a name that has changed on disk or in its ownership. */
  public void refresh(String name) {
    Stamp stamp = disk.stamp(name);
    update(name, () -> stamp.isFile() || disk.isFile(name));
    if (stamp.isFolder() && !disk.loops(name, stamp)) {
      List<FileSet> fileSets = chainedFileSets();
      listings.around(Names.prefix(name) + "*").forEach(listing -> fileSets.add(listing.fileSet()));
      visibility.scan(fileSets, name, file -> update(file, () -> true));
    }
  }

  /**
   * Makes the jobs of a rule those that its finder has named. Jobs that stay as they are cost only
   * a comparison.
   *
   * @throws BadRequest if one does not fit the rule, and then nothing is changed
   */
  public void setJobs(ResolvedRule resolvedRule, List<ComputedJob> found) {
    Map<String, Job> current = jobs.all(resolvedRule);
    Set<String> gone = new HashSet<>(current.keySet());
    List<Job> fresh = new ArrayList<>();
    for (ComputedJob one : found) {
      Job old = current.get(one.output());
      gone.remove(one.output());
      if (old == null || !Arrays.equals(old.value(), one.value())) {
        fresh.add(resolvedRule.computed(one));
      }
    }
    awaited.remove(resolvedRule);
    gone.forEach(id -> replace(resolvedRule, id, null));
    fresh.forEach(job -> replace(resolvedRule, job.id(), job));
    drain();
  }

  /** Takes the jobs of a rule with a finder for incomplete, until that answers again. */
  public void awaitFinder(ResolvedRule resolvedRule) {
    awaited.add(resolvedRule);
  }

  /** How many finders have not named their jobs yet. */
  public int findersAwaited() {
    return awaited.size();
  }

  /**
   * Whether a name may turn out to be an output, once a finder that has not run yet has named its
   * jobs.
   */
  public boolean isUndecided(String name) {
    return !awaited.isEmpty() && resolver.computedRules(name).stream().anyMatch(awaited::contains);
  }

  /** Takes a file out of every listing, though a dry run has left it on the disk. */
  public void takeAsRemoved(String name) {
    takenAsRemoved.add(name);
    update(name, () -> false);
  }

  private void update(String name, BooleanSupplier onDisk) {
    visit(name, onDisk);
    drain();
  }

  /**
   * Visits the pending names depth first, so that an endless chain is noticed before it grows wide.
   */
  private void drain() {
    while (!todo.isEmpty()) {
      String name = todo.pop();
      visit(name, () -> disk.isFile(name));
    }
    retractions.clear();
  }

  private void visit(String name, BooleanSupplier onDisk) {
    for (ResolvedRule resolvedRule : chained) {
      Glob.Match match = null;
      for (int i = 0; match == null && i < resolvedRule.from().size(); i++) {
        match = visibility.see((FileSet) resolvedRule.from().get(i), name, onDisk);
      }
      Job old = jobs.get(resolvedRule, name);
      if (match == null
          ? old != null
          : old == null || !old.match().values().equals(match.values())) {
        checkChainEnds(resolvedRule, name, old != null);
        replace(resolvedRule, name, match == null ? null : Job.of(resolvedRule, name, match));
      }
    }
    for (Listing listing : listings.around(name)) {
      boolean present = visibility.see(listing.fileSet(), name, onDisk) != null;
      if (listing.set(name, present)) {
        changes.listed(listing.fileSet(), name, present);
      }
    }
  }

  private void checkChainEnds(ResolvedRule resolvedRule, String source, boolean retracts) {
    int repeats = retracts ? retractions.merge(source, 1, Integer::sum) : 0;
    Set<String> rules = new TreeSet<>(Set.of(resolvedRule.rule().name()));
    Set<String> chain = new HashSet<>();
    String name = source;
    while (name != null && chain.add(name) && !claims.declared(name).isEmpty()) {
      Job maker = claims.declared(name).get(0);
      repeats += maker.resolvedRule() == resolvedRule ? 1 : 0;
      rules.add(maker.rule().name());
      name = maker.source();
    }
    if (repeats > MOST_REPEATS) {
      broken = true;
      throw resolvedRule
          .rule()
          .place()
          .error(
              "these rules feed one another without end, starting from %s: %s. Narrow a from, or"
                      .formatted(name == null ? source : name, String.join(", ", rules))
                  + " exclude the other rule's outputs with !.");
    }
  }

  private void replace(ResolvedRule resolvedRule, String key, @Nullable Job job) {
    Job old = jobs.get(resolvedRule, key);
    if (job != null
        && old == null
        && jobs.size() >= HeapLimits.JOBS.most()
        && resolvedRule.kind() != ResolvedRule.Kind.LISTED) {
      broken = true;
      throw resolvedRule
          .rule()
          .place()
          .error("with " + resolvedRule.rule() + " there are " + HeapLimits.JOBS.passed("jobs"));
    }
    if (old != null) {
      jobs.remove(key, old);
      announce(old);
      changes.retired(old);
    }
    if (job != null) {
      jobs.put(key, job);
      announce(job);
    }
  }

  private void announce(Job job) {
    changes.planned(job, counts(job));
    for (String output : job.outputs()) {
      changes.claimed(Names.bare(output));
      for (Job rival : claims.contenders(output)) {
        if (!rival.sameAs(job)) {
          changes.planned(rival, counts(rival));
        }
      }
      if (!Names.isFolder(output)) {
        todo.push(output);
      }
    }
    for (String extra : ownership.extras(job.id())) {
      changes.claimed(extra);
      todo.push(extra);
    }
  }

  /**
   * Whether a job's rule has an active job with that id, be it this one or one in conflict with it.
   */
  private boolean counts(Job job) {
    if (job.isTask()) {
      return jobs.task(job.id()) != null;
    }
    for (Job other : claims.declared(job.target())) {
      if (other.resolvedRule() == job.resolvedRule()
          && other.id().equals(job.id())
          && claims.active(other)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the listing of the file set with an id. From now on it is kept current. */
  public Listing listing(String id) {
    Listing known = listings.find(id);
    if (known != null) {
      return known;
    }
    FileSet fileSet = FileSet.parse(id, disk.names());
    Listing listing = new Listing(fileSet);
    listings.add(id, listing);
    for (Glob glob : resolver.patternsOf(fileSet)) {

      if (fileSet.maker() != null || !glob.startsDeep()) {
        for (String name : madeAround(glob.base())) {
          listing.set(name, visibility.see(fileSet, name, () -> false) != null);
        }
      }
    }
    visibility.scan(
        List.of(fileSet),
        null,
        name ->
            listing.set(
                name, visibility.see(fileSet, name, () -> !takenAsRemoved.contains(name)) != null));
    return listing;
  }

  /** The names in a folder that jobs make, and perhaps others. */
  private List<String> madeAround(String folder) {
    List<String> outputs = new ArrayList<>(claims.under(folder));
    for (String above = Names.parent(folder); above != null; above = Names.parent(above)) {
      outputs.add(above + "/");
    }
    List<String> files = new ArrayList<>();
    for (String output : outputs) {
      if (Names.isFolder(output)) {
        claims.contenders(output).forEach(job -> files.addAll(ownership.extras(job.id())));
      } else {
        files.add(output);
      }
    }
    return files;
  }

  /** A rule's jobs, less those that lose all their outputs to a higher priority. */
  public List<Job> activeJobs(ResolvedRule resolvedRule) {
    return jobs.all(resolvedRule).values().stream().filter(claims::active).toList();
  }

  /** Returns up to {@code most} jobs of the rule with a name. */
  public List<Job> someJobs(String rule, int most) {
    ResolvedRule resolvedRule = resolver.get(rule);
    return resolvedRule == null ? List.of() : jobs.some(resolvedRule, most);
  }

  /** The patterns for all that the rules may make. They never change, so any thread may ask. */
  public List<Glob> outputPatterns() {
    return resolver.all().stream().flatMap(resolvedRule -> resolvedRule.files().stream()).toList();
  }

  /** Whether the rule has no job at all. */
  public boolean matchesNothing(ResolvedRule resolvedRule) {
    return jobs.some(resolvedRule, 1).isEmpty();
  }

  /** The job that has an id, if there is one now. */
  public @Nullable Job job(String id) {
    return claims.job(id);
  }

  /** The job of a task that has an id: the task's name or, if it says {@code each}, NAME:FILE. */
  public @Nullable Job task(String id) {
    return jobs.task(id);
  }

  /** Returns the error message if another job makes one of this job's outputs, and else null. */
  public @Nullable String conflict(Job job) {
    return claims.conflict(job);
  }

  /** Whether some job would make the name: as a file or, with a final slash, as a folder. */
  public boolean isClaimed(String name) {
    return !claims.contenders(name).isEmpty();
  }

  /** Whether a rule declares the name, so that it is made whether or not it is asked for. */
  public boolean isDeclared(String name) {
    return !claims.declared(name).isEmpty();
  }

  /**
   * Whether rules declare outputs below a name. It then counts as a folder even before it exists.
   */
  public boolean holdsOutputs(String name) {
    return !claims.under(name).isEmpty();
  }

  /** A live view of the declared outputs in and below a folder. */
  public Set<String> outputsUnder(String folder) {
    return claims.under(folder);
  }

  /** The entries of a folder that are declared outputs, or hold some. */
  public List<String> outputsIn(String folder) {
    List<String> entries = new ArrayList<>();
    int start = Names.prefix(folder).length();
    for (SortedSet<String> rest = claims.under(folder); !rest.isEmpty(); ) {
      int slash = rest.first().indexOf('/', start);
      String entry = slash < 0 ? rest.first() : rest.first().substring(0, slash);
      if (entry.length() > start) {
        entries.add(entry);
      }
      rest = rest.tailSet(entry + (slash < 0 ? '\0' : (char) ('/' + 1)));
    }
    return entries;
  }

  /** Whether some pattern begins in the folder. */
  public boolean isBase(String folder) {
    return !listings.at(folder).isEmpty()
        || chainedFileSets().stream()
            .flatMap(fileSet -> fileSet.globs().stream())
            .anyMatch(glob -> glob.base().equals(folder));
  }

  /** All the outputs that rules declare. */
  public Set<String> outputs() {
    return claims.names();
  }

  /** Returns the jobs that make or may make a name, and so must have run before it is read. */
  public List<Job> makers(String name) {
    if (isDeclared(name)) {
      return claims.winners(name);
    }
    OwnedFile owned = ownership.ours(name);
    Job last = owned == null || owned.role() == OwnedFile.Role.DECLARED ? null : job(owned.job());
    if (last != null) {
      return List.of(last);
    }
    List<Job> makers = new ArrayList<>(claims.winners(name));
    if (makers.isEmpty() && claims.hasFolders()) {
      for (String folder = name; folder != null; folder = Names.parent(folder)) {
        makers.addAll(claims.winners(folder + "/"));
      }
    }
    if (makers.isEmpty() || owned != null) {
      return makers;
    }
    Stamp stamp = disk.stamp(name);
    boolean source = stamp.isFile() || (stamp.isFolder() && isClaimed(name));
    return source ? List.of() : makers;
  }

  /**
   * The outermost folder output in which both this job and another one write, if there is one. Such
   * jobs take turns, or it could not be told whose a new file is.
   */
  public @Nullable String sharedFolder(Job job, String folder) {
    String outermost = folder;
    for (String above = Names.bare(folder); above != null; above = Names.parent(above)) {
      outermost = isDeclared(above + "/") ? above + "/" : outermost;
    }
    for (String output : claims.under(outermost)) {
      if (Names.isFolder(output) && !claims.declared(output).stream().allMatch(job::sameAs)) {
        return outermost;
      }
    }
    return null;
  }

  /** Whether wildcards skip a source because git ignores it. */
  public boolean isIgnored(String name) {
    return ignored.has(name, false);
  }
}

package jbuild.graph;

/** A part of a counted resource: at most {@code capacity} of {@code pool} is in use at once. */
public record ResourceClaim(String pool, int capacity, int amount) {}

package jbuild.slots;

/**
 * A request for {@code amount} units of a limited resource named {@code pool}, of which at most
 * {@code capacity} units may be in use at once.
 */
public record ResourceClaim(String pool, int capacity, int amount) {}

package jbuild.cache;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Identifies content in a cache or on a cluster, by its SHA-256 in hex and its size in bytes. */
public record Digest(String hash, long size) {
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");

  /**
   * Rejects a malformed digest, since one may come from a server and becomes part of file paths.
   */
  public Digest {
    if (!HASH.matcher(hash).matches() || size < 0) {
      throw new IllegalArgumentException("a digest is malformed");
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has it", e);
    }
  }

  /** Computes the digest of some bytes. */
  public static Digest of(byte[] bytes) {
    return new Digest(HexFormat.of().formatHex(sha256().digest(bytes)), bytes.length);
  }

  /** Computes the digest of a file's content. */
  public static Digest of(Path file) throws IOException {
    MessageDigest sum = sha256();
    try (InputStream in = new DigestInputStream(new FileInputStream(file.toFile()), sum)) {
      long size = in.transferTo(OutputStream.nullOutputStream());
      return new Digest(HexFormat.of().formatHex(sum.digest()), size);
    }
  }

  /** Throws unless the digest of what was downloaded equals this one. */
  public void require(Digest actual) throws InvalidResponse {
    if (!equals(actual)) {
      throw new InvalidResponse("a download does not match its digest");
    }
  }
}

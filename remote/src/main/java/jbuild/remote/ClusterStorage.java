package jbuild.remote;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import jbuild.cache.Cache;
import jbuild.cache.Digest;
import jbuild.cache.InvalidResponse;
import jbuild.remote.wire.Wire;

/**
 * Uploads to and downloads from a cluster's content-addressable storage. Small blobs go in batches,
 * and large ones as streams. Safe for any thread.
 */
final class ClusterStorage {
  private static final String CAS = GrpcConnection.API + "ContentAddressableStorage/";
  private static final int CHUNK = 1 << 18;
  private static final int DIGESTS_IN_A_QUERY = 10_000;

  /** How many bytes are allowed for each blob in a batch, beyond its content. */
  private static final int FRAMING = 200;

  /** Bytes that can be read more than once. */
  @FunctionalInterface
  interface Source {
    InputStream open() throws IOException;
  }

  private final GrpcConnection connection;
  private final String instance;
  private final long largestBatch;
  private volatile boolean readsBatches = true;

  ClusterStorage(GrpcConnection connection, String instance, long largestBatch) {
    this.connection = connection;
    this.instance = instance;
    this.largestBatch = largestBatch;
  }

  private String resource(String kind, Digest digest) {
    return (instance.isEmpty() ? "" : instance + "/")
        + kind
        + "/"
        + digest.hash()
        + "/"
        + digest.size();
  }

  private Wire.Digests query(List<Digest> digests) {
    return Wire.Digests.newBuilder()
        .setInstance(instance)
        .addAllDigests(digests.stream().map(Digests::wire).toList())
        .build();
  }

  /** Groups blobs into batches. A blob that is too large for any batch gets a list of its own. */
  private List<List<Digest>> batches(Collection<Digest> digests) {
    List<List<Digest>> batches = new ArrayList<>();
    long bytesLeft = 0;
    for (Digest digest : digests) {
      if (digest.size() + FRAMING > bytesLeft) {
        batches.add(new ArrayList<>());
        bytesLeft = largestBatch;
      }
      batches.get(batches.size() - 1).add(digest);
      bytesLeft -= digest.size() + FRAMING;
    }
    return batches;
  }

  private boolean isLarge(List<Digest> batch) {
    return batch.get(0).size() + FRAMING > largestBatch;
  }

  /**
   * Uploads those of the blobs that the cluster lacks.
   *
   * @param action the hash of the action that needs them
   */
  void upload(Map<Digest, Source> blobs, String action) throws IOException, InterruptedException {
    List<Digest> all = List.copyOf(blobs.keySet());
    Set<Digest> missing = new HashSet<>();
    for (int from = 0; from < all.size(); from += DIGESTS_IN_A_QUERY) {
      Wire.Digests asked =
          query(all.subList(from, Math.min(all.size(), from + DIGESTS_IN_A_QUERY)));
      connection
          .call(CAS + "FindMissingBlobs", asked, Wire.Digests.getDefaultInstance(), action)
          .getDigestsList()
          .forEach(digest -> missing.add(Digests.of(digest)));
    }
    for (List<Digest> batch : batches(all.stream().filter(missing::contains).toList())) {
      if (isLarge(batch)) {
        connection.withRetries(
            () -> write(batch.get(0), requireNonNull(blobs.get(batch.get(0))), action));
        continue;
      }
      Wire.Uploads.Builder uploads = Wire.Uploads.newBuilder().setInstance(instance);
      for (Digest digest : batch) {
        try (InputStream in = requireNonNull(blobs.get(digest)).open()) {
          uploads.addBlobs(
              Wire.Blob.newBuilder()
                  .setDigest(Digests.wire(digest))
                  .setData(ByteString.readFrom(in)));
        }
      }
      for (Wire.Receipts.Receipt receipt :
          connection
              .call(
                  CAS + "BatchUpdateBlobs",
                  uploads.build(),
                  Wire.Receipts.getDefaultInstance(),
                  action)
              .getReceiptsList()) {
        GrpcError.check(receipt.getStatus());
      }
    }
  }

  /**
   * Uploads one blob as a stream. The server may end it early, if another client has sent the same
   * blob meanwhile.
   */
  private long write(Digest digest, Source source, String action)
      throws IOException, InterruptedException {
    String resource = resource("uploads/" + UUID.randomUUID() + "/blobs", digest);
    try (InputStream in = source.open();
        GrpcCall<Wire.Written> call =
            connection.open(
                "google.bytestream.ByteStream/Write",
                MethodDescriptor.MethodType.CLIENT_STREAMING,
                Wire.Written.getDefaultInstance(),
                action)) {
      boolean more = true;
      for (long offset = 0; more; offset += CHUNK) {
        boolean last = offset + CHUNK >= digest.size();
        more =
            call.send(
                    Wire.Chunk.newBuilder()
                        .setResource(offset == 0 ? resource : "")
                        .setOffset(offset)
                        .setLast(last)
                        .setData(ByteString.copyFrom(in.readNBytes(CHUNK)))
                        .build(),
                    last)
                && !last;
      }
      if (call.onlyReply().getSize() != digest.size()) {
        throw new InvalidResponse("it kept only a part of an upload");
      }
      return digest.size();
    }
  }

  /** Writes each blob into its file, and returns false if the cluster no longer has one of them. */
  boolean download(Map<Digest, Path> wanted) throws IOException, InterruptedException {
    for (Path file : wanted.values()) {
      Files.write(file, new byte[0]);
    }
    try {
      for (List<Digest> batch :
          batches(wanted.keySet().stream().filter(digest -> digest.size() > 0).toList())) {
        for (Digest digest :
            isLarge(batch) || !readBatch(batch, wanted) ? batch : List.<Digest>of()) {
          try (OutputStream file =
              new FileOutputStream(requireNonNull(wanted.get(digest)).toFile())) {
            read(digest, file);
          }
        }
      }
      return true;
    } catch (GrpcError e) {
      if (e.code != Status.Code.NOT_FOUND) {
        throw e;
      }
      return false;
    }
  }

  /** Downloads a batch, or returns false if the server does not implement BatchReadBlobs. */
  private boolean readBatch(List<Digest> batch, Map<Digest, Path> wanted)
      throws IOException, InterruptedException {
    try {
      for (Wire.Blob blob :
          readsBatches
              ? connection
                  .call(
                      CAS + "BatchReadBlobs", query(batch), Wire.Downloads.getDefaultInstance(), "")
                  .getBlobsList()
              : List.<Wire.Blob>of()) {
        GrpcError.check(blob.getStatus());
        Path file = wanted.get(Digests.of(blob.getDigest()));
        if (file != null) {
          Files.write(file, blob.getData().toByteArray());
        }
      }
    } catch (GrpcError e) {
      if (e.code != Status.Code.UNIMPLEMENTED) {
        throw e;
      }
      readsBatches = false;
    }
    return readsBatches;
  }

  /** Downloads one blob as a stream. A retry resumes where the stream broke off. */
  private void read(Digest digest, OutputStream to) throws IOException, InterruptedException {
    AtomicLong offset = new AtomicLong();
    connection.withRetries(
        () -> {
          Wire.Chunk request =
              Wire.Chunk.newBuilder()
                  .setResource(resource("blobs", digest))
                  .setOffset(offset.get())
                  .build();
          try (GrpcCall<Wire.Chunk> call =
              connection
                  .open(
                      "google.bytestream.ByteStream/Read",
                      MethodDescriptor.MethodType.SERVER_STREAMING,
                      request,
                      "")
                  .sendOnly(request)) {
            for (Wire.Chunk chunk = call.next();
                chunk != null && offset.get() <= digest.size();
                chunk = call.next()) {
              chunk.getData().writeTo(to);
              offset.addAndGet(chunk.getData().size());
            }
          }
          return true;
        });
  }

  /** Downloads a small blob into memory, and verifies its digest. */
  byte[] bytes(Digest digest) throws IOException, InterruptedException {
    if (digest.size() > Cache.LARGEST_ENTRY) {
      throw new InvalidResponse("a command's output, or its list of files, is too large");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (digest.size() > 0) {
      read(digest, bytes);
    }
    digest.require(Digest.of(bytes.toByteArray()));
    return bytes.toByteArray();
  }
}

package dev.quiver.functions.hash;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.zip.CRC32C;

/** Checksums and digests of text, and hashes of any value. */
final class HashFunctions implements FunctionFamily {
  private static final long FNV_OFFSET = 0xCBF29CE484222325L;
  private static final long FNV_PRIME = 0x100000001B3L;

  /** So few bits that a double holds them exactly. */
  private static final long HASH_MASK = (1L << 51) - 1;

  private HashFunctions() {}

  @AqlFunction(
      name = "MD5",
      summary = "The MD5 digest in hexadecimal.",
      example = "LEFT(MD5('abc'), 8)")
  static String md5(String text) throws NoSuchAlgorithmException {
    return digest("MD5", text);
  }

  @AqlFunction(
      name = "SHA1",
      summary = "The SHA-1 digest in hexadecimal.",
      example = "LEFT(SHA1('abc'), 8)")
  static String sha1(String text) throws NoSuchAlgorithmException {
    return digest("SHA-1", text);
  }

  @AqlFunction(
      name = "SHA256",
      summary = "The SHA-256 digest in hexadecimal.",
      example = "LEFT(SHA256('abc'), 8)")
  static String sha256(String text) throws NoSuchAlgorithmException {
    return digest("SHA-256", text);
  }

  @AqlFunction(
      name = "SHA512",
      summary = "The SHA-512 digest in hexadecimal.",
      example = "LEFT(SHA512('abc'), 8)")
  static String sha512(String text) throws NoSuchAlgorithmException {
    return digest("SHA-512", text);
  }

  @AqlFunction(
      name = "CRC32",
      summary = "The CRC-32C checksum in hexadecimal, without leading zeros.",
      example = "CRC32('123456789')")
  static String crc32(String text) {
    CRC32C checksum = new CRC32C();
    checksum.update(text.getBytes(UTF_8));
    return hexadecimal(checksum.getValue());
  }

  @AqlFunction(
      name = "FNV64",
      summary = "The 64-bit FNV-1a hash in hexadecimal, without leading zeros.",
      example = "FNV64('a')")
  static String fnv64(String text) {
    long hash = FNV_OFFSET;
    for (byte next : text.getBytes(UTF_8)) {
      hash = (hash ^ (next & 0xFF)) * FNV_PRIME;
    }
    return hexadecimal(hash);
  }

  @AqlFunction(
      name = "HASH",
      summary = "A 51-bit hash of any value. The order of attributes does not matter.",
      example = "HASH({a: 1, b: 2}) == HASH({b: 2, a: 1})")
  static long hash(Value value) {
    return PortableHash.of(value) & HASH_MASK;
  }

  @AqlFunction(
      name = "MINHASH",
      summary = "The MinHash signature of a set: its `count` least hashes, in Base64.",
      example = "MINHASH(['a', 'b', 'c'], 2)")
  static Value minHash(FunctionInvocation call, ArrayValue values, NumberValue count) {
    if (count.asLong() < 1) {
      throw call.reject(ErrorCode.BAD_PARAMETER, "the number of hashes must be at least 1");
    }
    return new ArrayValue(
        values.elements().stream()
            .map(PortableHash::of)
            .distinct()
            .sorted(Long::compareUnsigned)
            .limit(count.asLong())
            .map(HashFunctions::base64)
            .toList());
  }

  @AqlFunction(
      name = "MINHASH_COUNT",
      summary =
          "The number of hashes that keeps a signature's error within a bound between 0 and 1.",
      example = "MINHASH_COUNT(0.1)")
  static double minHashCount(FunctionInvocation call, NumberValue error) {
    double bound = error.asDouble();
    if (bound < 0 || bound >= 1) {
      throw call.reject(ErrorCode.BAD_PARAMETER, "the error must be from 0 up to 1");
    }
    return Math.ceil(1 / (bound * bound));
  }

  @AqlFunction(
      name = "MINHASH_ERROR",
      summary = "The expected error of a signature with so many hashes.",
      example = "MINHASH_ERROR(100)")
  static double minHashError(FunctionInvocation call, NumberValue count) {
    if (count.asLong() < 1) {
      throw call.reject(ErrorCode.BAD_PARAMETER, "the number of hashes must be at least 1");
    }
    return 1 / Math.sqrt((double) count.asLong());
  }

  private static Value base64(long hash) {
    return Value.of(
        Base64.getEncoder()
            .withoutPadding()
            .encodeToString(
                ByteBuffer.allocate(Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putLong(hash)
                    .array()));
  }

  private static String hexadecimal(long number) {
    return Long.toHexString(number).toUpperCase(Locale.ROOT);
  }

  private static String digest(String algorithm, String text) throws NoSuchAlgorithmException {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(UTF_8)));
  }
}

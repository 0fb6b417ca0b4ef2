package io.ticks.stack.registry;

/** A request that the registry turns down, with the error code that Confluent's clients expect. */
final class Refusal extends RuntimeException {
  static final int BAD_REQUEST = 400;
  static final int NO_SUCH_RESOURCE = 404;
  static final int NO_SUCH_SUBJECT = 40401;
  static final int NO_SUCH_VERSION = 40402;
  static final int NO_SUCH_SCHEMA = 40403;
  static final int SUBJECT_DELETED = 40404;
  static final int SUBJECT_NOT_DELETED = 40405;
  static final int VERSION_DELETED = 40406;
  static final int VERSION_NOT_DELETED = 40407;
  static final int NO_SUBJECT_LEVEL = 40408;
  static final int INCOMPATIBLE = 40901;
  static final int TOO_LARGE = 413;
  static final int WRONG_MEDIA_TYPE = 415;
  static final int INVALID_SCHEMA = 42201;
  static final int INVALID_VERSION = 42202;
  static final int INVALID_LEVEL = 42203;
  static final int NOT_PERMITTED = 42205;
  static final int INVALID_SUBJECT = 42208;
  static final int STORE_FAILED = 50001;

  private static final long serialVersionUID = 1L;

  private final int errorCode;

  Refusal(int errorCode, String message) {
    super(message);
    this.errorCode = errorCode;
  }

  static Refusal noSuchSubject(String subject) {
    return new Refusal(NO_SUCH_SUBJECT, "Subject '" + subject + "' not found.");
  }

  int errorCode() {
    return errorCode;
  }

  /** The HTTP status, which is the error code's first three digits. */
  int status() {
    return errorCode < 1000 ? errorCode : errorCode / 100;
  }
}

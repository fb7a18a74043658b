package pcss.ops;

/** For the JVMs that tests start, which would spend their short life on optimising code. */
public final class ShortLife {
  public static final String OPTIONS =
      "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-PrintWarnings"
          + " -XX:-BytecodeVerificationRemote";

  private ShortLife() {}
}

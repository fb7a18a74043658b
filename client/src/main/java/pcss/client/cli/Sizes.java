package pcss.client.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Numbers of bytes, as people read and type them. */
public final class Sizes implements ITypeConverter<Long> {
  private static final String UNITS = "kMGTP";
  private static final Pattern TYPED =
      Pattern.compile("(?i)(\\d+(?:\\.\\d+)?) ?(?:([kMGTP])(i)?)?B?");

  public static String text(long bytes) {
    int unit = -1;
    double value = bytes;
    for (; value >= 999.95 && unit < UNITS.length() - 1; unit++) {
      value /= 1000;
    }
    long tenths = Math.round(value * 10);
    return unit < 0
        ? bytes + " B"
        : tenths / 10 + "." + tenths % 10 + " " + UNITS.charAt(unit) + "B";
  }

  @Override
  public Long convert(String text) {
    Matcher typed = TYPED.matcher(text.strip());
    if (typed.matches()) {
      String unit = typed.group(2);
      int power = unit == null ? 0 : "KMGTP".indexOf(unit.toUpperCase(Locale.ROOT)) + 1;
      BigDecimal factor = BigDecimal.valueOf(typed.group(3) == null ? 1000 : 1024).pow(power);
      BigInteger bytes = new BigDecimal(typed.group(1)).multiply(factor).toBigInteger();
      if (bytes.bitLength() < Long.SIZE) {
        return bytes.longValue();
      }
    }
    throw new TypeConversionException("'" + text + "' is not a size such as 500MB or 2GiB");
  }
}

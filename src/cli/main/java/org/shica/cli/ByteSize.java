package org.shica.cli;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Sizes as people write them: 512m, 1.5G, 8GiB. Units are powers of 1024. */
final class ByteSize implements ITypeConverter<Long> {
    private static final String UNITS = "kmgt";

    @Override
    public Long convert(String text) {
        Matcher size = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:([" + UNITS + "])i?)?b?")
                .matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw new TypeConversionException("'" + text + "' is not a size such as 512m or 8g");
        }
        int power = size.group(2) == null ? 0 : 1 + UNITS.indexOf(size.group(2));
        return (long) (Double.parseDouble(size.group(1)) * Math.pow(1024, power));
    }

    static String describe(double bytes) {
        return bytes < 1L << 30
                ? String.format(Locale.ROOT, "%.1f MiB", bytes / (1 << 20))
                : String.format(Locale.ROOT, "%.1f GiB", bytes / (1 << 30));
    }
}

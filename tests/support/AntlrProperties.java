import java.lang.reflect.Field;
import java.util.*;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.unicode.UnicodeData;

/** Prints each name that ANTLR takes in a Unicode property escape, with the bounds of its ranges. */
public class AntlrProperties {
    public static void main(String[] arguments) throws Exception {
        Set<String> names = new TreeSet<>();
        for (String table : List.of("propertyCodePointRanges", "propertyAliases")) {
            Field field = UnicodeData.class.getDeclaredField(table);
            field.setAccessible(true);
            for (Object name : ((Map<?, ?>) field.get(null)).keySet()) names.add((String) name);
        }
        StringBuilder lines = new StringBuilder();
        for (String name : names) {
            var set = UnicodeData.getPropertyCodePoints(name);
            if (set == null || set.isNil()) continue;
            lines.append(name).append('\t');
            for (Interval range : set.getIntervals()) lines.append(range.a + " " + (range.b + 1) + " ");
            lines.append('\n');
        }
        System.out.print(lines);
    }
}

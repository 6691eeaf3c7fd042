import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/**
 * Judges SOAP messages with the JDK's Xerces, and shares no code with Lather.
 * Each question and each answer is one line of Base64 fields, separated by spaces.
 */
public class Referee {
  public static void main(String[] arguments) throws IOException {
    Locale.setDefault(Locale.ROOT);
    // Without this, Xerces counts a character beyond U+FFFF twice in a length.
    System.setProperty("com.sun.org.apache.xerces.internal.impl.dv.xs.useCodePointCountForStringLength", "true");
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.US_ASCII));
    Contract contract = null;
    for (String line; (line = input.readLine()) != null; ) {
      var fields = Arrays.stream(line.split(" ", -1)).map(Referee::decode).toList();
      try {
        if (fields.get(0).equals("judge")) {
          var reading = new Reading(contract);
          var meaning = reading.envelope(fields.get(1), fields.get(2).equals("rpc"));
          answer("done", String.join("\n", reading.errors), meaning);
        } else {
          contract = null;
          contract = fields.get(0).equals("file") ? Contract.inFile(new File(fields.get(1))) : Contract.inText(fields.get(1));
          answer("done", String.join("\n", contract.errors));
        }
      } catch (Exception | StackOverflowError error) {
        answer("failed", error.toString());
      }
    }
  }

  static String decode(String field) {
    return new String(Base64.getDecoder().decode(field), StandardCharsets.UTF_8);
  }

  static void answer(String... fields) {
    var encoded = Arrays.stream(fields).map(each -> Base64.getEncoder().encodeToString(each.getBytes(StandardCharsets.UTF_8)));
    System.out.println(String.join(" ", encoded.toList()));
  }
}

import java.util.Arrays;
import javax.xml.namespace.QName;
import org.apache.axis.client.Call;
import org.apache.axis.message.SOAPHeaderElement;

/** Calls UltraMax with no WSDL, and prints what Axis made of the answers. */
public class UltraMax {
  static final String NAMESPACE = "urn:UltraMaxService";

  static Call call(String address, String method, SOAPHeaderElement session) throws Exception {
    Call call = new Call(address);
    call.setOperationName(new QName(NAMESPACE, method));
    call.setUseSOAPAction(true);
    call.setSOAPActionURI("#" + method);
    if (session != null) call.addHeader(session);
    return call;
  }

  static Object parameter(String name, String value) {
    return new org.apache.axis.message.RPCParam(new QName("", name), value);
  }

  static String describe(Object value) {
    if (value == null) return "null";
    return value instanceof Object[] ? Arrays.toString((Object[]) value) : value.getClass().getSimpleName();
  }

  public static void main(String[] addresses) throws Exception {
    for (String address : addresses) {
      Call logOn = call(address, "LogOn", null);
      logOn.invoke(new Object[] {parameter("login", "demo"), parameter("password", "demo")});
      SOAPHeaderElement session =
          new SOAPHeaderElement(logOn.getResponseMessage().getSOAPEnvelope().getHeaderByName(NAMESPACE, "m_Header").getAsDOM());
      System.out.println(describe(call(address, "GetTrialPeriodSpan", session).invoke(new Object[0])));
    }
  }
}

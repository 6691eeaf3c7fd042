package team;

import com.eviware.soapui.model.testsuite.TestCase;
import com.eviware.soapui.model.testsuite.TestCaseRunContext;
import com.eviware.soapui.support.XmlHolder;
import org.apache.log4j.Logger;

/** A helper as a team would have it in bin/ext. */
public class Orders {
  public static void number(TestCaseRunContext context, Logger log) {
    TestCase testCase = context.getTestCase();
    testCase.setPropertyValue("order", testCase.getProperty("prefix").getValue() + context.getProperty("n") + context.expand("${#Project#region}"));
    log.info("numbered " + testCase.getName());
  }

  public static void mustSay(String xml, String text) {
    String found = new XmlHolder(xml).getNodeValue("//*:text");
    if (!text.equals(found)) throw new AssertionError("It says " + found);
  }

  public static int loadTests(TestCaseRunContext context) {
    return context.getTestCase().getLoadTestCount();
  }
}

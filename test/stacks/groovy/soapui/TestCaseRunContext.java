package com.eviware.soapui.model.testsuite;

public interface TestCaseRunContext {
  TestCase getTestCase();

  Object getProperty(String name);

  String expand(String text);
}

package com.eviware.soapui.model.testsuite;

public interface TestCase {
  String getName();

  TestProperty getProperty(String name);

  void setPropertyValue(String name, String value);

  int getLoadTestCount();
}

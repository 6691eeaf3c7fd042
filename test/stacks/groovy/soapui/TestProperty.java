package com.eviware.soapui.model.testsuite;

public interface TestProperty {
  String getValue();
}

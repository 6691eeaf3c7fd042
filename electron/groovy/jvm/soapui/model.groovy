package com.eviware.soapui.model

import com.eviware.soapui.model.testsuite.TestProperty

// A jar that was compiled against SoapUI links only if names, kinds and signatures are SoapUI's. That holds for all files here.

interface ModelItem {
  String getId()
  String getName()
  String getDescription()
  ModelItem getParent()
  List getChildren()
}

interface TestPropertyHolder {
  String getPropertyValue(String name)
  void setPropertyValue(String name, String value)
  String[] getPropertyNames()
  boolean hasProperty(String name)
  int getPropertyCount()
  List getPropertyList()
  Map getProperties()
  TestProperty getPropertyAt(int index)
  TestProperty get_roperty(String name)
}

interface TestModelItem extends ModelItem, TestPropertyHolder {}

package com.eviware.soapui.model.project

import com.eviware.soapui.model.TestModelItem
import com.eviware.soapui.model.testsuite.TestSuite

interface Project extends TestModelItem {
  String getPath()
  String getResourceRoot()
  int getTestSuiteCount()
  List getTestSuiteList()
  Map getTestSuites()
  TestSuite getTestSuiteAt(int index)
  TestSuite getTestSuiteByName(String name)
}

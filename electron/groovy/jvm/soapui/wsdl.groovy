package com.eviware.soapui.impl.wsdl

import com.eviware.soapui.impl.wsdl.mock.WsdlMockService
import com.eviware.soapui.impl.wsdl.testcase.*
import com.eviware.soapui.model.project.Project
import com.eviware.soapui.model.testsuite.TestSuite
import com.eviware.soapui.support.types.StringToObjectMap
import lather.*

class WsdlProject extends Item implements Project {
  String getPath() { Channel.ask('projectPath') }
  String getResourceRoot() { Channel.ask('resourceRoot') }
  WsdlProject getProject() { this }
  int getTestSuiteCount() { getChildren().size() }
  List getTestSuiteList() { getChildren() }
  Map getTestSuites() { childrenByName() }
  WsdlTestSuite getTestSuiteAt(int index) { getChildren().get(index) }
  WsdlTestSuite getTestSuiteByName(String name) { childNamed(name) }
  List getMockServiceList() { Channel.ask('mocks').collect { Items.of(it) } }
  Map getMockServices() { getMockServiceList().collectEntries { [it.name, it] } }
  int getMockServiceCount() { getMockServiceList().size() }
  WsdlMockService getMockServiceAt(int index) { getMockServiceList().get(index) }
  WsdlMockService getMockServiceByName(String name) { getMockServices().get(name) }
}

class WsdlTestSuite extends Item implements TestSuite {
  WsdlProject getProject() { getParent() }
  int getTestCaseCount() { getChildren().size() }
  List getTestCaseList() { getChildren() }
  Map getTestCases() { childrenByName() }
  WsdlTestCase getTestCaseAt(int index) { getChildren().get(index) }
  WsdlTestCase getTestCaseByName(String name) { childNamed(name) }
  WsdlTestSuiteRunner run(StringToObjectMap variables, boolean isAsynchronous) { Runner.run(this, variables, isAsynchronous) }
}

package com.eviware.soapui.model.testsuite

import com.eviware.soapui.model.TestModelItem
import com.eviware.soapui.model.iface.SubmitContext
import com.eviware.soapui.model.project.Project
import com.eviware.soapui.model.propertyexpansion.PropertyExpansionContext
import com.eviware.soapui.support.types.StringToObjectMap

interface TestProperty {
  String getName()
  String getValue()
  void setValue(String value)
}

interface TestSuite extends TestModelItem {
  Project getProject()
  String getLabel()
  boolean isDisabled()
  int getTestCaseCount()
  List getTestCaseList()
  Map getTestCases()
  TestCase getTestCaseAt(int index)
  TestCase getTestCaseByName(String name)
}

interface TestCase extends TestModelItem {
  TestSuite getTestSuite()
  String getLabel()
  boolean isDisabled()
  int getTestStepCount()
  int getIndexOfTestStep(TestStep step)
  List getTestStepList()
  List getTestStepsOfType(Class type)
  Map getTestSteps()
  TestStep getTestStepAt(int index)
  TestStep getTestStepByName(String name)
  TestCaseRunner run(StringToObjectMap variables, boolean isAsynchronous)
  void addTestRunListener(TestRunListener listener)
  void removeTestRunListener(TestRunListener listener)
}

interface TestStep extends TestModelItem {
  TestCase getTestCase()
  String getLabel()
  boolean isDisabled()
  TestStepResult run(TestCaseRunner runner, TestCaseRunContext context)
}

interface TestRunner {
  enum Status { INITIALIZED, RUNNING, CANCELED, FINISHED, FAILED, WARNING }

  Status getStatus()
  Status waitUntilFinished()
  String getReason()
  boolean isRunning()
  long getStartTime()
  long getTimeTaken()
  void fail(String reason)
  void cancel(String reason)
}

interface TestCaseRunner extends TestRunner {
  TestCase getTestCase()
  TestCaseRunContext getRunContext()
  List getResults()
  void gotoStep(int index)
  void gotoStepByName(String name)
  TestStepResult runTestStepByName(String name)
}

interface TestSuiteRunner extends TestRunner {
  TestSuite getTestSuite()
  List getResults()
}

interface ProjectRunner extends TestRunner {
  Project getProject()
  List getResults()
}

interface TestRunContext extends PropertyExpansionContext {
  TestRunner getTestRunner()
}

interface TestCaseRunContext extends TestRunContext, SubmitContext {
  TestCaseRunner getTestRunner()
  TestCase getTestCase()
  TestStep getCurrentStep()
  int getCurrentStepIndex()
  Object getProperty(String step, String name)
}

interface TestStepResult {
  enum TestStepStatus { UNKNOWN, OK, FAILED, CANCELED }

  TestStepStatus getStatus()
  TestStep getTestStep()
  String[] getMessages()
  long getTimeTaken()
  long getTimeStamp()
}

interface Assertable {
  enum AssertionStatus { UNKNOWN, VALID, FAILED }

  AssertionStatus getAssertionStatus()
}

interface TestRunListener {
  void beforeRun(TestCaseRunner runner, TestCaseRunContext context)
  void afterRun(TestCaseRunner runner, TestCaseRunContext context)
  void beforeStep(TestCaseRunner runner, TestCaseRunContext context)
  void beforeStep(TestCaseRunner runner, TestCaseRunContext context, TestStep step)
  void afterStep(TestCaseRunner runner, TestCaseRunContext context, TestStepResult result)
}

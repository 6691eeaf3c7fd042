package com.eviware.soapui.impl.wsdl.testcase

import com.eviware.soapui.impl.wsdl.*
import com.eviware.soapui.impl.wsdl.teststeps.*
import com.eviware.soapui.model.testsuite.*
import com.eviware.soapui.support.types.StringToObjectMap
import lather.*

class WsdlTestCase extends Item implements TestCase {
  private final List listeners = new java.util.concurrent.CopyOnWriteArrayList()

  WsdlTestSuite getTestSuite() { getParent() }
  WsdlProject getProject() { getTestSuite().project }
  boolean getFailOnError() { Channel.ask('failsOnError', id) }
  void setFailOnError(boolean stops) { Channel.ask('setFailsOnError', id, stops) }
  int getTestStepCount() { getChildren().size() }
  int getIndexOfTestStep(TestStep step) { getChildren().indexOf(step) }
  int getTestStepIndexByName(String name) { getChildren().findIndexOf { it.name == name } }
  List getTestStepList() { getChildren() }
  List getTestStepsOfType(Class type) { getChildren().findAll { type.isInstance(it) } }
  Map getTestSteps() { childrenByName() }
  WsdlTestStep getTestStepAt(int index) { getChildren().get(index) }
  WsdlTestStep getTestStepByName(String name) { childNamed(name) }
  WsdlTestCaseRunner run(StringToObjectMap variables, boolean isAsynchronous) { Runner.run(this, variables, isAsynchronous) }
  TestRunListener[] getTestRunListeners() { listeners as TestRunListener[] }
  void removeTestRunListener(TestRunListener listener) { listeners.removeAll { it.is(listener) } }

  void addTestRunListener(TestRunListener listener) {
    listeners.add(listener)
    Channel.ask('listen', id)
  }
}

class WsdlTestCaseRunner extends Runner implements TestCaseRunner {
  WsdlTestCase getTestCase() { item }
  WsdlTestRunContext getRunContext() { context }
  List getResults() { Channel.ask('results', number).collect { WsdlTestStepResult.of(it) } }
  void gotoStep(int index) { Channel.ask('goTo', item.getTestStepAt(index).id) }
  void gotoStepByName(String name) { Channel.ask('goTo', stepNamed(name).id) }
  TestStepResult runTestStep(TestStep step) { step.run(this, context) }
  TestStepResult runTestStepByName(String name) { runTestStep(stepNamed(name)) }

  private TestStep stepNamed(String name) {
    def step = item.getTestStepByName(name)
    if (step == null) throw new LatherException("${item.name} has no step \"$name\".")
    step
  }
}

class WsdlTestSuiteRunner extends Runner implements TestSuiteRunner {
  WsdlTestSuite getTestSuite() { item }
  Context getRunContext() { context }
}

class WsdlProjectRunner extends Runner implements ProjectRunner {
  WsdlProject getProject() { item }
  Context getRunContext() { context }
}

@groovy.transform.CompileStatic
class WsdlTestRunContext extends Context implements TestCaseRunContext {
  TestCaseRunner getTestRunner() { (TestCaseRunner) runner }
  TestCase getTestCase() { (TestCase) runner.item }
  TestStep getCurrentStep() { (TestStep) Channel.job.get().step() }
  int getCurrentStepIndex() { getTestCase().getIndexOfTestStep(getCurrentStep()) }
  Object getProperty(String step, String name) { getTestCase().getTestStepByName(step)?.getPropertyValue(name) }
}

package com.eviware.soapui.model.support

import com.eviware.soapui.model.testsuite.*

class TestRunListenerAdapter implements TestRunListener {
  void beforeRun(TestCaseRunner runner, TestCaseRunContext context) {}
  void afterRun(TestCaseRunner runner, TestCaseRunContext context) {}
  void beforeStep(TestCaseRunner runner, TestCaseRunContext context) {}
  void beforeStep(TestCaseRunner runner, TestCaseRunContext context, TestStep step) { beforeStep(runner, context) }
  void afterStep(TestCaseRunner runner, TestCaseRunContext context, TestStepResult result) {}
}

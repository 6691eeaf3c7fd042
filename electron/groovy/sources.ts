import channel from './jvm/channel.groovy?raw';
import items from './jvm/items.groovy?raw';
import job from './jvm/job.groovy?raw';
import log4j from './jvm/log4j.groovy?raw';
import oldGroovy from './jvm/old-groovy.groovy?raw';
import runs from './jvm/runs.groovy?raw';
import scripts from './jvm/scripts.groovy?raw';
import modelExpansion from './jvm/soapui/model-expansion.groovy?raw';
import modelIface from './jvm/soapui/model-iface.groovy?raw';
import modelProject from './jvm/soapui/model-project.groovy?raw';
import modelSupport from './jvm/soapui/model-support.groovy?raw';
import modelTestsuite from './jvm/soapui/model-testsuite.groovy?raw';
import model from './jvm/soapui/model.groovy?raw';
import soapui from './jvm/soapui/soapui.groovy?raw';
import support from './jvm/soapui/support.groovy?raw';
import types from './jvm/soapui/types.groovy?raw';
import wsdlMock from './jvm/soapui/wsdl-mock.groovy?raw';
import wsdlTestcase from './jvm/soapui/wsdl-testcase.groovy?raw';
import wsdlTeststeps from './jvm/soapui/wsdl-teststeps.groovy?raw';
import wsdl from './jvm/soapui/wsdl.groovy?raw';

/** The Groovy side is bundled as text, so it is wherever Lather is, also inside an archive that Java cannot read. */
export const sources = {
  channel,
  items,
  job,
  log4j,
  oldGroovy,
  runs,
  scripts,
  modelExpansion,
  modelIface,
  modelProject,
  modelSupport,
  modelTestsuite,
  model,
  soapui,
  support,
  types,
  wsdlMock,
  wsdlTestcase,
  wsdlTeststeps,
  wsdl,
};

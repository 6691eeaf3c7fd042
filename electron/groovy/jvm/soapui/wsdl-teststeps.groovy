package com.eviware.soapui.impl.wsdl.teststeps

import com.eviware.soapui.impl.wsdl.testcase.WsdlTestCase
import com.eviware.soapui.model.ModelItem
import com.eviware.soapui.model.iface.*
import com.eviware.soapui.model.testsuite.*
import com.eviware.soapui.support.XmlHolder
import com.eviware.soapui.support.types.StringToStringsMap
import groovy.transform.CompileStatic
import lather.*

class WsdlTestStep extends Item implements TestStep {
  WsdlTestCase getTestCase() { getParent() }
  TestStepResult run(TestCaseRunner runner, TestCaseRunContext context) { WsdlTestStepResult.of(Channel.ask('runStep', id)) }
}

class WsdlGroovyScriptTestStep extends WsdlTestStep {
  String getScript() { getPropertyValue('script') }
}

class WsdlPropertiesTestStep extends WsdlTestStep {
  void clearPropertyValues() { for (name in getPropertyNames()) setPropertyValue(name, null) }
}

class WsdlMockResponseTestStep extends WsdlTestStep {}

class WsdlTestRequestStep extends WsdlTestStep implements Assertable {
  WsdlTestRequest getTestRequest() { new WsdlTestRequest(this) }
  WsdlTestRequest getHttpRequest() { getTestRequest() }
  Assertable.AssertionStatus getAssertionStatus() { Assertable.AssertionStatus.valueOf(Channel.ask('assertionStatus', id)) }
}

class HttpTestRequestStep extends WsdlTestStep implements Assertable {
  Assertable.AssertionStatus getAssertionStatus() { getTestRequest().assertionStatus }
  WsdlTestRequest getTestRequest() { new WsdlTestRequest(this) }
  WsdlTestRequest getHttpRequest() { getTestRequest() }
}

/** What a script changes here lasts for the run. No file changes. */
class WsdlTestRequest implements ModelItem {
  final WsdlTestStep testStep

  WsdlTestRequest(WsdlTestStep testStep) { this.testStep = testStep }

  String getId() { testStep.id }
  String getName() { testStep.name }
  String getDescription() { testStep.description }
  ModelItem getParent() { testStep }
  List getChildren() { [] }
  WsdlTestCase getTestCase() { testStep.testCase }
  String getRequestContent() { Channel.ask('field', id, 'Request') }
  void setRequestContent(String text) { Channel.ask('setField', id, 'Request', text) }
  String getEndpoint() { Channel.ask('field', id, 'Endpoint') }
  void setEndpoint(String address) { Channel.ask('setField', id, 'Endpoint', address) }
  String getUsername() { Channel.ask('field', id, 'Username') }
  void setUsername(String name) { Channel.ask('setField', id, 'Username', name) }
  String getPassword() { Channel.ask('field', id, 'Password') }
  void setPassword(String password) { Channel.ask('setField', id, 'Password', password) }
  StringToStringsMap getRequestHeaders() { StringToStringsMap.of(Channel.ask('headers', id)) }
  Assertable.AssertionStatus getAssertionStatus() { Assertable.AssertionStatus.valueOf(Channel.ask('assertionStatus', id)) }
  String getResponseContentAsXml() { getResponse()?.contentAsXml }
  Attachment[] getAttachments() { Part.allOf(Channel.ask('attachments', id)) }
  int getAttachmentCount() { getAttachments().length }
  Attachment getAttachmentAt(int index) { getAttachments()[index] }
  void removeAttachment(Attachment attachment) { Channel.ask('detach', id, attachment.contentID) }

  void setRequestHeaders(Map headers) {
    Channel.ask('setHeaders', id, headers.collectMany { name, values -> [values].flatten().collect { [name, it] } })
  }

  Attachment attachFile(File file, boolean isCached) {
    def part = Part.allOf([Channel.ask('attach', id, file.absolutePath)])[0]
    part.stepId = id
    part
  }

  Response getResponse() {
    Map exchange = Channel.ask('exchange', id)
    exchange?.status == null ? null : new HttpResponse(new WsdlResponseMessageExchange(exchange, testStep))
  }
}

/** The texts come with it. Headers, bytes and attachments are fetched when a script asks for them. */
@CompileStatic
class WsdlResponseMessageExchange implements MessageExchange {
  private final Map exchange
  private final Item step

  WsdlResponseMessageExchange(Map exchange, Item step) {
    this.exchange = exchange
    this.step = step
  }

  ModelItem getModelItem() { new WsdlTestRequest((WsdlTestStep) step) }
  String getEndpoint() { (String) detail('endpoint') }
  long getTimeTaken() { ((Integer) exchange.get('timeTaken')).longValue() }
  long getTimestamp() { Long.parseLong((String) detail('timestamp')) }
  int getResponseStatusCode() { (Integer) exchange.get('status') }
  String getResponseContentType() { getResponseHeaders().getCaseInsensitive('Content-Type', null) }
  boolean hasResponse() { exchange.get('status') != null }
  Response getResponse() { new HttpResponse(this) }
  String getRequestContent() { (String) detail('request') }
  String getRequestContentAsXml() { getRequestContent() }
  String getResponseContent() { (String) exchange.get('response') }
  String getResponseContentAsXml() { XmlHolder.unlessJson(getResponseContent()) }
  StringToStringsMap getRequestHeaders() { StringToStringsMap.of((List) detail('requestHeaders')) }
  StringToStringsMap getResponseHeaders() { StringToStringsMap.of((List) detail('responseHeaders')) }
  Attachment[] getRequestAttachments() { Part.allOf((List) detail('requestAttachments')) }
  Attachment[] getResponseAttachments() { Part.allOf((List) detail('responseAttachments')) }
  byte[] getRawRequestData() { (byte[]) detail('rawRequest') }
  byte[] getRawResponseData() { (byte[]) detail('rawResponse') }

  private Object detail(String name) { Channel.ask('detail', exchange.get('number'), name) }
}

class HttpResponse implements Response {
  private final WsdlResponseMessageExchange exchange

  HttpResponse(WsdlResponseMessageExchange exchange) { this.exchange = exchange }

  String getContentAsString() { exchange.responseContent }
  String getContentAsXml() { exchange.responseContentAsXml }
  String getResponseContent() { exchange.responseContent }
  String getContentType() { exchange.responseContentType }
  long getContentLength() { getResponseSize() }
  long getResponseSize() { exchange.responseContent?.getBytes('UTF-8')?.length ?: 0 }
  int getStatusCode() { exchange.responseStatusCode }
  URL getURL() { new URL(exchange.endpoint) }
  String getRequestContent() { exchange.requestContent }
  long getTimeTaken() { exchange.timeTaken }
  long getTimestamp() { exchange.timestamp }
  Attachment[] getAttachments() { exchange.responseAttachments }
  StringToStringsMap getRequestHeaders() { exchange.requestHeaders }
  StringToStringsMap getResponseHeaders() { exchange.responseHeaders }
  byte[] getRawRequestData() { exchange.rawRequestData }
  byte[] getRawResponseData() { exchange.rawResponseData }
}

class Part implements Attachment {
  public Map given
  /** Set for one that a script has attached, which the script may still change. */
  public String stepId

  static Attachment[] allOf(List parts) { parts.collect { new Part(given: it) } as Attachment[] }

  String getName() { given.name }
  String getContentType() { given.contentType }
  String getContentID() { given.contentId }
  String getContentEncoding() { given.encoding }
  String getPart() { given.contentId }
  String getUrl() { given.file }
  long getSize() { given.bytes == null ? new File(given.file).length() : given.bytes.length }
  InputStream getInputStream() { given.bytes == null ? new FileInputStream(given.file) : new ByteArrayInputStream(given.bytes) }
  void setContentType(String type) { change(given.contentId, type) }
  void setContentID(String id) { change(id, given.contentType) }
  void setPart(String part) { change(part, given.contentType) }

  private void change(String contentId, String contentType) {
    if (stepId == null) throw new LatherException('Only an attachment that attachFile has given can be changed.')
    given = Channel.ask('changeAttachment', stepId, given.contentId, contentId, contentType)
  }
}

class WsdlTestStepResult implements TestStepResult {
  public Map given

  static WsdlTestStepResult of(Map given) { given.exchange ? new WsdlTestRequestStepResult(given) : new WsdlTestStepResult(given: given) }

  TestStepResult.TestStepStatus getStatus() { TestStepResult.TestStepStatus.valueOf(given.status) }
  TestStep getTestStep() { Items.of(given.step) }
  String[] getMessages() { given.messages as String[] }
  long getTimeTaken() { given.timeTaken }
  long getTimeStamp() { given.timestamp as long }
}

class WsdlTestRequestStepResult extends WsdlTestStepResult {
  @Delegate(excludes = ['getTimeTaken'])
  private final MessageExchange exchange

  WsdlTestRequestStepResult(Map result) {
    given = result
    exchange = new WsdlResponseMessageExchange(result.exchange, Items.of(result.step))
  }
}

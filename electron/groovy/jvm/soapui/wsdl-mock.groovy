package com.eviware.soapui.impl.wsdl.mock

import com.eviware.soapui.impl.wsdl.WsdlProject
import com.eviware.soapui.impl.wsdl.teststeps.Part
import com.eviware.soapui.model.iface.Attachment
import com.eviware.soapui.support.types.StringToStringsMap
import lather.*

class WsdlMockService extends Item {
  /** What the mock's scripts keep from one call to the next. */
  public final WsdlMockRunContext context = new WsdlMockRunContext(this, null)

  WsdlProject getProject() { getParent() }
  int getPort() { Channel.ask('mockPort', id) }
  WsdlMockRunner getMockRunner() { Channel.ask('isMockRunning', id) ? new WsdlMockRunner(mockService: this) : null }

  WsdlMockRunner start() {
    Channel.ask('startMock', id)
    getMockRunner()
  }
}

class WsdlMockRunner {
  WsdlMockService mockService

  boolean isRunning() { Channel.ask('isMockRunning', mockService.id) }
  void stop() { Channel.ask('stopMock', mockService.id) }
}

@groovy.transform.CompileStatic
class WsdlMockRunContext extends Context {
  public WsdlMockService service
  /** For the context of one call: the mock's own, whose variables show through. */
  public WsdlMockRunContext outer

  WsdlMockRunContext(WsdlMockService service, WsdlMockRunContext outer) {
    this.@service = service
    this.@outer = outer
  }

  WsdlMockService getMockService() { service }
  Object variable(String name) { variables.containsKey(name) ? variables.get(name) : outer?.variable(name) }
  protected Object unset(String name) { variable(name) == null ? Channel.ask('lookUp', name) : variable(name) }
}

class WsdlMockRequest {
  public Map call

  String getRequestContent() { call.request }
  String getSoapAction() { call.action }
  String getMethod() { 'POST' }
  StringToStringsMap getRequestHeaders() { StringToStringsMap.of(call.headers) }
  Attachment[] getRequestAttachments() { Part.allOf(call.attachments) }
  WsdlMockRunContext getContext() { Items.of(call.mock).context }
  WsdlMockRunContext getRequestContext() { Mocks.requestContext(call) }
}

class WsdlMockOperation {
  public Map call

  String getName() { call.operation }
  WsdlMockService getMockService() { Items.of(call.mock) }
  void setDefaultResponse(String name) { Channel.ask('changeAnswer', 'default', name) }
}

class WsdlMockResponse {
  public Map call

  String getName() { call.response }
  WsdlMockOperation getMockOperation() { new WsdlMockOperation(call: call) }
  String getResponseContent() { call.content }
  void setResponseHttpStatus(int status) { Channel.ask('changeAnswer', 'status', status) }
  void setResponseDelay(long milliseconds) { Channel.ask('changeAnswer', 'delay', milliseconds) }

  void setResponseContent(String text) {
    call.content = text
    Channel.ask('changeAnswer', 'content', text)
  }
}

class Mocks {
  private static final Map contexts = new Recent(200)

  static synchronized WsdlMockRunContext requestContext(Map call) {
    def service = Items.of(call.mock)
    if (!contexts.containsKey(call.number)) contexts.put(call.number, new WsdlMockRunContext(service, service.context))
    contexts.get(call.number)
  }

  static void addTo(Map variables, Map call) {
    def own = Items.of(call.mock).context
    variables.putAll(
      context: own,
      mockContext: own,
      requestContext: requestContext(call),
      mockRequest: new WsdlMockRequest(call: call),
      mockOperation: new WsdlMockOperation(call: call),
      mockService: Items.of(call.mock),
    )
    if (call.response != null) variables.mockResponse = new WsdlMockResponse(call: call)
  }
}

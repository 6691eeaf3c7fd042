package com.eviware.soapui.model.iface

import com.eviware.soapui.model.ModelItem
import com.eviware.soapui.model.propertyexpansion.PropertyExpansionContext
import com.eviware.soapui.support.types.StringToStringsMap

interface SubmitContext extends PropertyExpansionContext {}

interface Attachment {
  String getName()
  String getContentType()
  String getContentID()
  String getContentEncoding()
  String getPart()
  String getUrl()
  long getSize()
  InputStream getInputStream()
}

interface Response {
  String getContentAsString()
  String getContentAsXml()
  String getContentType()
  long getContentLength()
  String getRequestContent()
  long getTimeTaken()
  long getTimestamp()
  Attachment[] getAttachments()
  StringToStringsMap getRequestHeaders()
  StringToStringsMap getResponseHeaders()
  byte[] getRawRequestData()
  byte[] getRawResponseData()
}

interface MessageExchange {
  ModelItem getModelItem()
  String getEndpoint()
  long getTimeTaken()
  long getTimestamp()
  boolean hasResponse()
  Response getResponse()
  String getRequestContent()
  String getResponseContent()
  String getRequestContentAsXml()
  String getResponseContentAsXml()
  StringToStringsMap getRequestHeaders()
  StringToStringsMap getResponseHeaders()
  Attachment[] getRequestAttachments()
  Attachment[] getResponseAttachments()
  byte[] getRawRequestData()
  byte[] getRawResponseData()
}

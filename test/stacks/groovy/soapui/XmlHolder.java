package com.eviware.soapui.support;

public class XmlHolder {
  public XmlHolder(String xml) {}

  public native String getNodeValue(String path);
}

package com.eviware.soapui.model.propertyexpansion

import com.eviware.soapui.model.ModelItem
import com.eviware.soapui.support.types.StringToObjectMap
import lather.Channel

interface PropertyExpansionContext {
  Object getProperty(String name)
  void setProperty(String name, Object value)
  Object removeProperty(String name)
  boolean hasProperty(String name)
  String[] getPropertyNames()
  StringToObjectMap getProperties()
  ModelItem getModelItem()
  String expand(String text)
}

class PropertyExpander {
  static String expandProperties(PropertyExpansionContext context, String text) { context.expand(text) }
  static String expandProperties(String text) { text == null ? null : Channel.ask('expand', text) }
}

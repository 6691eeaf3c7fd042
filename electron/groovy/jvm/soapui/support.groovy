package com.eviware.soapui.support

import com.eviware.soapui.model.propertyexpansion.PropertyExpansionContext
import com.eviware.soapui.support.types.StringToStringMap
import groovy.transform.CompileStatic
import javax.xml.parsers.DocumentBuilderFactory
import javax.xml.transform.TransformerFactory
import javax.xml.transform.dom.DOMSource
import javax.xml.transform.stream.StreamResult
import lather.*
import org.w3c.dom.Document
import org.w3c.dom.Node
import org.xml.sax.InputSource

@CompileStatic
class GroovyUtils {
  private final PropertyExpansionContext context

  GroovyUtils(PropertyExpansionContext context) { this.context = context }

  String getProjectPath() { (String) Channel.ask('projectFolder') }
  String expand(String text) { context.expand(text) }
  void setPropertyValue(String step, String name, String value) { Channel.ask('setInStep', step, name, value) }
  String getXml(Node node) { XmlHolder.textOf(node) }

  /** Takes XML, or the name of a property that holds some, such as "Step#Response". */
  XmlHolder getXmlHolder(String xml) { XmlHolder.unlessJson(xml) == null || xml.trim().startsWith('<') ? new XmlHolder(xml) : new XmlHolder(context, xml) }

  /** A driver registers itself when its class is loaded. */
  static void registerJdbcDriver(String name) { Class.forName(name) }
}

/** Lather evaluates the paths, since Java has only XPath 1. A DOM is built only for scripts that ask for nodes or change them. */
@CompileStatic
class XmlHolder {
  private String text
  private Document document
  private String propertyReference
  private final StringToStringMap declared = new StringToStringMap()

  XmlHolder(String xml) {
    if (unlessJson(xml) == null || !xml.trim().startsWith('<')) {
      throw new LatherException('XmlHolder was given no XML. Was the request sent, and was it answered?')
    }
    text = xml
  }

  /** Lather's answer is an error if the text is JSON. */
  static String unlessJson(String text) {
    if (text != null && (text.trim().startsWith('{') || text.trim().startsWith('['))) Channel.ask('refuseJson', text)
    return text
  }

  XmlHolder(Node node) { this(textOf(node)) }

  XmlHolder(PropertyExpansionContext context, String reference) {
    this((String) Channel.ask('referenced', reference))
    propertyReference = reference
  }

  Map<String, String> getNamespaces() { declared }
  void declareNamespace(String prefix, String uri) { declared.put(prefix, uri) }
  String getXml() { document == null ? text : textOf(document) }
  String getPrettyXml() { (String) Channel.ask('format', getXml()) }
  Object getXmlObject() { throw new MissingPropertyException('xmlObject', XmlHolder) }

  String[] getNodeValues(String path) {
    List<Map> items = select(path)
    String[] values = new String[items.size()]
    for (int index = 0; index < values.length; index++) values[index] = (String) items.get(index).get('value')
    return values
  }

  String getNodeValue(String path) {
    String[] values = getNodeValues(path)
    return values.length == 0 ? null : values[0]
  }

  /** One match gives its text, and any other number gives an array. */
  Object getAt(String path) {
    String[] values = getNodeValues(path)
    return values.length == 1 ? (Object) values[0] : (Object) values
  }

  Object get(Object path) { getAt(path.toString()) }
  void putAt(String path, Object value) { setNodeValue(path, value) }
  void put(String path, Object value) { setNodeValue(path, value) }
  void remove(Object path) { removeDomNodes(path.toString()) }
  boolean containsKey(Object path) { !select(path.toString()).isEmpty() }

  Node[] getDomNodes(String path) {
    List<Map> items = select(path, true)
    Node[] nodes = new Node[items.size()]
    for (int index = 0; index < nodes.length; index++) nodes[index] = nodeOf(items.get(index))
    return nodes
  }

  Node getDomNode(String path) {
    Node[] nodes = getDomNodes(path)
    return nodes.length == 0 ? null : nodes[0]
  }

  void setNodeValue(String path, Object value) {
    for (Node node : getDomNodes(path)) node.setTextContent(value == null ? '' : value.toString())
  }

  void removeDomNodes(String path) {
    for (Node node : getDomNodes(path)) {
      if (node instanceof org.w3c.dom.Attr) ((org.w3c.dom.Attr) node).getOwnerElement().removeAttributeNode((org.w3c.dom.Attr) node)
      else node.getParentNode().removeChild(node)
    }
  }

  void updateProperty(boolean isPretty = false) {
    if (propertyReference == null) throw new LatherException('This XmlHolder was made from a text, so it has no property to update.')
    Channel.ask('setReferenced', propertyReference, isPretty ? getPrettyXml() : getXml())
  }

  private List<Map> select(String path, boolean wantsNodes = false) { (List<Map>) Channel.ask('select', getXml(), path, declared, wantsNodes) }

  private Node nodeOf(Map item) {
    if (document == null) {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance()
      factory.setNamespaceAware(true)
      factory.setFeature('http://apache.org/xml/features/disallow-doctype-decl', true)
      document = factory.newDocumentBuilder().parse(new InputSource(new StringReader(text.trim())))
    }
    if (item.get('element') == null) return document.createTextNode((String) item.get('value'))
    Node element = document.getElementsByTagName('*').item((Integer) item.get('element'))
    if (item.get('attribute') != null) return element.getAttributes().getNamedItem((String) item.get('attribute'))
    if (item.get('isText') != Boolean.TRUE) return element
    for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling())
      if (child.getNodeValue() == item.get('value')) return child
    return element.getFirstChild()
  }

  static String textOf(Node node) {
    StringWriter written = new StringWriter()
    javax.xml.transform.Transformer transformer = TransformerFactory.newInstance().newTransformer()
    transformer.setOutputProperty('omit-xml-declaration', 'yes')
    transformer.transform(new DOMSource(node), new StreamResult(written))
    return written.toString()
  }
}

/** No one answers dialogs in a run. A message goes to the log, and a question takes its default or is an error. */
class UISupport {
  static boolean isHeadless() { true }
  static void showInfoMessage(String message, String title = null) { ScriptLog.instance.info(message) }
  static void showErrorMessage(Object message) { ScriptLog.instance.error(message) }

  static String prompt(String question, String title, String proposed = null) {
    if (proposed == null) throw unanswered('prompt', question)
    ScriptLog.instance.info("$question (No one is asked, so the default is taken.)")
    proposed
  }

  static boolean confirm(String question, String title) { throw unanswered('confirm', question) }

  private static LatherException unanswered(String method, String question) {
    new LatherException("UISupport.$method asks \"$question\", and a run has no one to answer. Read the answer from a property.")
  }
}

import java.util.*;
import javax.xml.XMLConstants;
import javax.xml.parsers.*;
import org.w3c.dom.*;
import org.xml.sax.*;
import org.xml.sax.helpers.DefaultHandler;

/** Small helpers for the DOM. */
class Dom {
  static final DocumentBuilder builder = newBuilder();

  static DocumentBuilder newBuilder() {
    try {
      var factory = DocumentBuilderFactory.newInstance();
      factory.setNamespaceAware(true);
      factory.setCoalescing(true);
      factory.setIgnoringComments(true);
      var result = factory.newDocumentBuilder();
      // The corpus names real hosts, so no DTD or entity is ever fetched.
      result.setEntityResolver((publicId, systemId) -> new InputSource(new java.io.StringReader("")));
      result.setErrorHandler(new DefaultHandler());
      return result;
    } catch (ParserConfigurationException error) {
      throw new IllegalStateException(error);
    }
  }

  static Element parse(String text) throws Exception {
    return builder.parse(new InputSource(new java.io.StringReader(text))).getDocumentElement();
  }

  static List<Element> children(Element parent) {
    var result = new ArrayList<Element>();
    for (var node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element) result.add(element);
    }
    return result;
  }

  static List<Element> children(Element parent, String local) {
    return children(parent).stream().filter(each -> each.getLocalName().equals(local)).toList();
  }

  static List<Attr> attributes(Element element) {
    var result = new ArrayList<Attr>();
    for (int index = 0; index < element.getAttributes().getLength(); index++) result.add((Attr) element.getAttributes().item(index));
    return result;
  }

  static boolean isDeclaration(Attr attribute) {
    return XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(attribute.getNamespaceURI());
  }

  /** The namespace of each prefix, as declared on the element, or also on its ancestors. */
  static Map<String, String> prefixes(Element element, boolean inherited) {
    var result = inherited && element.getParentNode() instanceof Element parent ? prefixes(parent, true) : new HashMap<String, String>();
    for (var attribute : attributes(element)) {
      if (isDeclaration(attribute)) result.put(attribute.getPrefix() == null ? "" : attribute.getLocalName(), attribute.getValue());
    }
    return result;
  }

  static String namespace(Node node) {
    return Objects.requireNonNullElse(node.getNamespaceURI(), "");
  }

  static String name(String namespace, String local) {
    return namespace == null || namespace.isEmpty() ? local : "{" + namespace + "}" + local;
  }

  static String localPart(String qualified) {
    return qualified.substring(qualified.indexOf(':') + 1);
  }

  static javax.xml.namespace.QName resolve(Element at, String qualified) {
    var text = qualified.trim();
    var prefix = text.contains(":") ? text.substring(0, text.indexOf(':')) : null;
    return new javax.xml.namespace.QName(at.lookupNamespaceURI(prefix), localPart(text));
  }

  static ErrorHandler collectInto(List<String> errors) {
    return new DefaultHandler() {
      @Override
      public void error(SAXParseException error) {
        errors.add(error.getMessage().replace('\n', ' '));
      }
    };
  }
}

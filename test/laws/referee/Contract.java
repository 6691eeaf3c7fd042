import java.io.*;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.*;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.w3c.dom.*;
import org.w3c.dom.ls.*;

/** The schemas of a WSDL, compiled. After an error Xerces goes on with what it could read. */
class Contract {
  static final String XSD = XMLConstants.W3C_XML_SCHEMA_NS_URI;
  static final DOMImplementationLS serialization = (DOMImplementationLS) Dom.builder.getDOMImplementation();

  final List<String> errors = new ArrayList<>();
  /** The type of each rpc part, by the local names of its wrapper and itself. */
  final Map<String, QName> partTypes = new HashMap<>();
  ValidatorHandler validator;

  private final Map<File, Element> files = new HashMap<>();
  private final List<Element> definitions = new ArrayList<>();
  private final List<Element> schemas = new ArrayList<>();
  private final Map<Element, Element> includes = new HashMap<>();
  private final Map<String, String> texts = new HashMap<>();

  static Contract inText(String wsdl) throws Exception {
    var contract = new Contract();
    contract.collect(Dom.parse(wsdl), null);
    return contract.compile();
  }

  static Contract inFile(File wsdl) throws Exception {
    var contract = new Contract();
    contract.read(wsdl.getCanonicalFile());
    return contract.compile();
  }

  private Element read(File file) throws Exception {
    if (files.containsKey(file) || !file.isFile()) return files.get(file);
    var bytes = Files.readAllBytes(file.toPath());
    int start = 0;
    while (start < bytes.length && Character.isWhitespace(bytes[start])) start++;
    var root = Dom.builder.parse(new ByteArrayInputStream(bytes, start, bytes.length - start)).getDocumentElement();
    files.put(file, root);
    collect(root, file);
    return root;
  }

  private void collect(Element element, File file) throws Exception {
    switch (element.getLocalName()) {
      case "definitions" -> definitions.add(element);
      case "schema" -> schemas.add(element);
      case "description", "types" -> {}
      case "import", "include", "redefine" -> {
        var location = element.getAttribute(element.hasAttribute("location") ? "location" : "schemaLocation");
        if (file == null || location.isEmpty()) return;
        var target = read(new File(file.getParentFile(), URLDecoder.decode(location, StandardCharsets.UTF_8)).getCanonicalFile());
        if (target != null && !element.getLocalName().equals("import")) includes.put(element, target);
        return;
      }
      default -> {
        return;
      }
    }
    for (var child : Dom.children(element)) collect(child, file);
  }

  /** Xerces reads one document for each namespace, so each gets a document that includes all its schemas. */
  private Contract compile() throws Exception {
    var members = new LinkedHashMap<String, String>();
    for (var schema : schemas) {
      if (includes.containsValue(schema) && !schema.hasAttribute("targetNamespace")) continue;
      members.merge(schema.getAttribute("targetNamespace"), "<include schemaLocation='" + address(schema) + "'/>", String::concat);
    }
    // The schema of the xml namespace is on the web, so a contract that refers to it gets this one.
    var xmlAttributes = "<attribute name='lang' type='language'/><attribute name='space' type='NCName'/><attribute name='base' type='anyURI'/>";
    if (schemas.stream().anyMatch(Contract::usesXmlAttributes)) members.putIfAbsent(XMLConstants.XML_NS_URI, xmlAttributes);
    members.remove(XSD);
    var namespaces = new ArrayList<>(members.keySet());
    var imports = new StringBuilder();
    for (var namespace : namespaces) {
      var address = "memory:/namespace" + namespaces.indexOf(namespace);
      texts.put(address, "<schema xmlns='" + XSD + "'" + attribute("targetNamespace", namespace) + ">" + members.get(namespace) + "</schema>");
      imports.append("<import" + attribute("namespace", namespace) + " schemaLocation='" + address + "'/>");
    }
    for (var schema : schemas) texts.put(address(schema), standalone(schema, namespaces));

    var factory = SchemaFactory.newInstance(XSD);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    factory.setErrorHandler(Dom.collectInto(errors));
    factory.setResourceResolver((type, namespace, publicId, address, base) -> {
      var input = serialization.createLSInput();
      input.setSystemId(address);
      input.setStringData(texts.getOrDefault(address, "<missing/>"));
      return input;
    });
    var entry = "<schema xmlns='" + XSD + "' targetNamespace='urn:referee'>" + imports + "</schema>";
    validator = factory.newSchema(new StreamSource(new StringReader(entry), "memory:/entry")).newValidatorHandler();
    findPartTypes();
    return this;
  }

  private static boolean usesXmlAttributes(Element element) {
    return element.getAttribute("ref").startsWith("xml:") || Dom.children(element).stream().anyMatch(Contract::usesXmlAttributes);
  }

  private String address(Element schema) {
    return "memory:/schema" + schemas.indexOf(schema);
  }

  private static String attribute(String name, String value) {
    return value.isEmpty() ? "" : " " + name + "='" + value.replace("&", "&amp;").replace("'", "&apos;") + "'";
  }

  /** The schema as a document of its own, which imports every other namespace from memory. */
  private String standalone(Element schema, List<String> namespaces) {
    Dom.prefixes(schema, true).forEach((prefix, namespace) ->
        schema.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, namespace));
    for (var child : Dom.children(schema)) {
      if (includes.containsKey(child)) child.setAttribute("schemaLocation", address(includes.get(child)));
      else if (Set.of("import", "include", "redefine").contains(child.getLocalName())) schema.removeChild(child);
    }
    for (var namespace : namespaces) {
      if (namespace.equals(schema.getAttribute("targetNamespace"))) continue;
      var added = schema.getOwnerDocument().createElementNS(XSD, schema.getPrefix() == null ? "import" : schema.getPrefix() + ":import");
      if (!namespace.isEmpty()) added.setAttribute("namespace", namespace);
      added.setAttribute("schemaLocation", "memory:/namespace" + namespaces.indexOf(namespace));
      schema.insertBefore(added, schema.getFirstChild());
    }
    unrollCountedWildcards(schema);
    var serializer = serialization.createLSSerializer();
    serializer.getDomConfig().setParameter("xml-declaration", false);
    return serializer.writeToString(schema);
  }

  /**
   * The JDK counts the elements of a wildcard such as maxOccurs="2" over the whole parent, even in a branch that was not taken.
   * It is right about the same wildcard written out once for each occurrence.
   */
  private static void unrollCountedWildcards(Element schema) {
    var found = schema.getElementsByTagNameNS(XSD, "any");
    for (var any : IntStream.range(0, found.getLength()).mapToObj(index -> (Element) found.item(index)).toList()) {
      var min = any.hasAttribute("minOccurs") ? any.getAttribute("minOccurs") : "1";
      var max = any.hasAttribute("maxOccurs") ? any.getAttribute("maxOccurs") : "1";
      if (!(min + " " + max).matches("\\d [2-9]|[2-9] unbounded")) continue;
      any.removeAttribute("minOccurs");
      any.removeAttribute("maxOccurs");
      var sequence = schema.getOwnerDocument().createElementNS(XSD, any.getTagName().replaceFirst("any$", "sequence"));
      var holder = sequence.cloneNode(false);
      any.getParentNode().replaceChild(holder, any);
      sequence.setAttribute("minOccurs", "0");
      for (int count = 0; count < Integer.parseInt(max.equals("unbounded") ? min : max); count++) {
        if (count >= Integer.parseInt(min)) holder = holder.appendChild(sequence.cloneNode(false));
        holder.appendChild(any.cloneNode(true));
      }
      if (max.equals("unbounded")) ((Element) holder.getLastChild()).setAttribute("maxOccurs", max);
    }
  }

  private void findPartTypes() {
    var messages = new HashMap<String, Element>();
    for (var each : definitions) for (var message : Dom.children(each, "message")) messages.put(message.getAttribute("name"), message);
    var portTypes = definitions.stream().flatMap(each -> Dom.children(each, "portType").stream());
    for (var operation : portTypes.flatMap(each -> Dom.children(each, "operation").stream()).toList()) {
      for (var use : Dom.children(operation)) {
        var suffix = Map.of("input", "", "output", "Response").get(use.getLocalName());
        var message = messages.get(Dom.localPart(use.getAttribute("message")));
        if (suffix == null || message == null) continue;
        for (var part : Dom.children(message, "part")) {
          var key = operation.getAttribute("name") + suffix + "/" + part.getAttribute("name");
          if (part.hasAttribute("type")) partTypes.put(key, Dom.resolve(part, part.getAttribute("type")));
        }
      }
    }
  }
}

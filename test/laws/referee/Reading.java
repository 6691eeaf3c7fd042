import com.sun.org.apache.xerces.internal.xs.*;
import com.sun.org.apache.xerces.internal.xs.datatypes.*;
import java.util.*;
import javax.xml.XMLConstants;
import javax.xml.validation.ValidatorHandler;
import org.w3c.dom.*;
import org.xml.sax.*;
import org.xml.sax.helpers.*;

/**
 * Validates one message and writes down its meaning, with a line for each element, attribute and piece of text.
 * Two messages mean the same if these lines are the same.
 */
class Reading extends DefaultHandler {
  static final String XSI = XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI;
  static final Set<String> SOAP = Set.of("http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope");

  final List<String> errors = new ArrayList<>();
  private final Contract contract;
  private final ValidatorHandler validator;
  private final PSVIProvider infoset;
  private final List<XSTypeDefinition> finishedTypes = new ArrayList<>();
  private boolean mayMiscount;

  // What Xerces said about the tag that it was given last.
  private TreeMap<String, String> attributes;
  private XSTypeDefinition type;
  private String value;
  private boolean declared;

  Reading(Contract contract) {
    this.contract = contract;
    validator = contract.validator;
    infoset = (PSVIProvider) validator;
    validator.setContentHandler(this);
    validator.setErrorHandler(Dom.collectInto(errors));
  }

  String envelope(String text, boolean rpc) throws Exception {
    var envelope = Dom.parse(text);
    var body = Dom.children(envelope, "Body").get(0);
    if (!SOAP.contains(Dom.namespace(envelope)) || !SOAP.contains(Dom.namespace(body))) throw new SAXException("This is not a SOAP envelope.");
    var meaning = new StringBuilder();
    var blocks = new ArrayList<String>();
    for (var header : Dom.children(envelope, "Header")) for (var block : Dom.children(header)) blocks.add(root(block, "Header/"));
    // SOAP gives no meaning to the order of different header blocks.
    blocks.sort(Comparator.comparing(Reading::firstWord));
    blocks.forEach(meaning::append);
    // A message may carry headers that its contract does not declare.
    errors.removeIf(error -> error.startsWith("cvc-elt.1"));

    for (var child : Dom.children(body)) {
      if (!rpc) {
        meaning.append(root(child, ""));
        continue;
      }
      meaning.append(Dom.name(child.getNamespaceURI(), child.getLocalName())).append('\n');
      for (var part : Dom.children(child)) {
        var partType = contract.partTypes.get(child.getLocalName() + "/" + part.getLocalName());
        if (partType != null && !part.hasAttributeNS(XSI, "type")) {
          part.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, "xmlns:part-type", partType.getNamespaceURI());
          part.setAttributeNS(XSI, "xsi:type", "part-type:" + partType.getLocalPart());
        }
        meaning.append(root(part, child.getLocalName() + "/"));
      }
    }
    if (mayMiscount && errors.stream().anyMatch(each -> each.startsWith("cvc-complex-type.2.4"))) errors.add("misjudged: a count in a recursive type");
    return meaning.toString();
  }

  private String root(Element element, String path) throws SAXException {
    var soap = new TreeSet<String>();
    for (var attribute : Dom.attributes(element)) {
      if (!SOAP.contains(Dom.namespace(attribute))) continue;
      element.removeAttributeNode(attribute);
      var text = attribute.getValue().trim().replaceAll("^true$", "1");
      if (attribute.getLocalName().equals("encodingStyle") || text.equals("0") || text.equals("false")) continue;
      soap.add(path + element.getLocalName() + "/@soap:" + attribute.getLocalName() + " = " + quote(text) + "\n");
    }
    try {
      validator.startDocument();
      var meaning = element(element, path, true);
      validator.endDocument();
      return meaning + String.join("", soap);
    } catch (MissingResourceException error) {
      // Xerces has found an error for which the JDK lacks the words.
      errors.add(error.getKey());
      return path + element.getLocalName() + " is invalid\n";
    }
  }

  private String element(Element element, String parentPath, boolean isRoot) throws SAXException {
    var path = parentPath + Dom.name(element.getNamespaceURI(), element.getLocalName());
    var prefixes = Dom.prefixes(element, isRoot);
    for (var entry : prefixes.entrySet()) validator.startPrefixMapping(entry.getKey(), entry.getValue());
    var given = new AttributesImpl();
    for (var each : Dom.attributes(element)) {
      if (!Dom.isDeclaration(each)) given.addAttribute(Dom.namespace(each), each.getLocalName(), each.getName(), "CDATA", each.getValue());
    }
    validator.startElement(Dom.namespace(element), element.getLocalName(), element.getTagName(), given);
    var ownAttributes = attributes;
    var startType = type;

    int typesBefore = finishedTypes.size();
    var children = new ArrayList<String>();
    var texts = new ArrayList<>(List.of(""));
    for (var node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(element(child, parentPath + element.getLocalName() + "/", false));
        texts.add("");
      } else if (node instanceof Text text) {
        validator.characters(text.getData().toCharArray(), 0, text.getLength());
        texts.set(children.size(), texts.get(children.size()) + text.getData());
      }
    }
    // The JDK keeps the counters of a content model in the type, so an element of the same type inside spoils them.
    var isRecursive = finishedTypes.subList(typesBefore, finishedTypes.size()).stream().anyMatch(each -> each == startType);
    mayMiscount |= isRecursive && startType instanceof XSComplexTypeDefinition complex && hasCounter(complex.getParticle());
    validator.endElement(Dom.namespace(element), element.getLocalName(), element.getTagName());
    for (var prefix : prefixes.keySet()) validator.endPrefixMapping(prefix);

    finishedTypes.add(type);

    var nil = element.getAttributeNS(XSI, "nil").trim().matches("true|1");
    var lines = new StringBuilder(path + " is " + typeName(element) + (nil ? ", nil" : "") + "\n");
    ownAttributes.forEach((name, text) -> lines.append(path + "/@" + name + " = " + text + "\n"));
    // An element that the contract lacks is written in a sample with only a comment inside.
    if (isRoot && !declared && isAnyType() && children.isEmpty() && texts.get(0).isBlank()) return lines.toString();
    return lines + content(path, children, texts, nil);
  }

  /** Whether the JDK counts one of these elements, which it does unless a group around it is optional, repeats or has alternatives. */
  private static boolean hasCounter(XSParticle particle) {
    if (particle == null) return false;
    if (!(particle.getTerm() instanceof XSModelGroup group)) return particle.getMinOccurs() > 1 || particle.getMaxOccurs() > 1;
    List<?> members = group.getParticles();
    if (group.getCompositor() != XSModelGroup.COMPOSITOR_SEQUENCE && members.size() > 1) return false;
    return particle.getMinOccurs() == 1 && particle.getMaxOccurs() == 1 && members.stream().anyMatch(each -> hasCounter((XSParticle) each));
  }

  private String typeName(Element element) {
    if (type != null && (declared || !isAnyType())) return Dom.name(type.getNamespace(), type.getName());
    // Xerces does not look at xsi:type under a wildcard that skips, but a receiver may.
    var named = element.hasAttributeNS(XSI, "type") ? Dom.resolve(element, element.getAttributeNS(XSI, "type")).toString() : "";
    return named.isEmpty() || named.equals("{" + Contract.XSD + "}anyType") ? "untyped" : named;
  }

  private boolean isAnyType() {
    return type == null || (Contract.XSD.equals(type.getNamespace()) && "anyType".equals(type.getName()));
  }

  private String content(String path, List<String> children, List<String> texts, boolean nil) {
    if (children.isEmpty() && value != null && !(nil && declared)) return path + " = " + value + "\n";
    var complex = !isAnyType() && type instanceof XSComplexTypeDefinition each ? each : null;
    var mixed = complex != null && complex.getContentType() == XSComplexTypeDefinition.CONTENTTYPE_MIXED;
    // Where no type says otherwise, white space alone between elements is only layout.
    var hasText = mixed || (complex == null && children.isEmpty()) || !String.join("", texts).matches("[ \t\r\n]*");
    var lines = new StringBuilder();
    for (int index = 0; index < texts.size(); index++) {
      if (hasText && !texts.get(index).isEmpty()) lines.append(path + " has text " + quote(texts.get(index)) + "\n");
      if (index < children.size()) lines.append(children.get(index));
    }
    return lines.toString();
  }

  @Override
  public void startElement(String namespace, String local, String qualified, Attributes seen) {
    type = infoset.getElementPSVI() == null ? null : infoset.getElementPSVI().getTypeDefinition();
    attributes = new TreeMap<>();
    for (int index = 0; index < seen.getLength(); index++) {
      if (XSI.equals(seen.getURI(index)) && seen.getLocalName(index).matches("type|nil|schemaLocation|noNamespaceSchemaLocation")) continue;
      var typed = valueOf(infoset.getAttributePSVI(index));
      attributes.put(Dom.name(seen.getURI(index), seen.getLocalName(index)), typed != null ? typed : quote(seen.getValue(index)));
    }
  }

  @Override
  public void endElement(String namespace, String local, String qualified) {
    var item = infoset.getElementPSVI();
    type = item == null ? null : item.getTypeDefinition();
    declared = item != null && item.getElementDeclaration() != null;
    var simple = type instanceof XSSimpleTypeDefinition || (type instanceof XSComplexTypeDefinition complex && complex.getSimpleType() != null);
    value = simple ? valueOf(item) : null;
    // Xerces compares a fixed value that has no type with the typed value, so that they differ even if their text is the same.
    var declaredType = declared ? item.getElementDeclaration().getTypeDefinition() : type;
    var isFree = declaredType != type && String.valueOf(declaredType.getName()).matches("any(Simple)?Type");
    if (isFree && !errors.isEmpty() && errors.get(errors.size() - 1).startsWith("cvc-elt.5.2.2.2.2")) {
      errors.add("misjudged: a fixed value under xsi:type");
    }
    var constraint = declared && item.getIsSchemaSpecified() ? item.getElementDeclaration().getValueConstraintValue() : null;
    // A name in a default belongs to the schema's prefixes, but Xerces resolves it again with those of the message.
    if (constraint != null && canonical(constraint.getActualValue()).contains("QName ")) errors.add("misjudged: a default that is a QName");
  }

  private static String valueOf(ItemPSVI item) {
    var actual = item == null || item.getSchemaValue() == null ? null : item.getSchemaValue().getActualValue();
    return actual == null ? null : canonical(actual);
  }

  /** A value in the value space. The class tells the members of a union apart. */
  private static String canonical(Object actual) {
    if (actual == null || actual instanceof String) return quote(String.valueOf(actual));
    if (actual instanceof ObjectList list) {
      var items = new ArrayList<String>();
      for (int index = 0; index < list.getLength(); index++) items.add(canonical(list.item(index)));
      return items.toString();
    }
    if (actual instanceof XSQName name) return "QName " + name.getJAXPQName();
    if (actual instanceof XSDecimal number) return "decimal " + number.getBigDecimal().stripTrailingZeros().toPlainString();
    if (actual instanceof XSFloat number) return "float " + number.getValue();
    if (actual instanceof XSDouble number) return "double " + number.getValue();
    return actual.getClass().getSimpleName() + " " + actual;
  }

  private static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t") + '"';
  }

  private static String firstWord(String lines) {
    return lines.substring(0, lines.indexOf(" is "));
  }
}

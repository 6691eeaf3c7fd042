package lather

import com.eviware.soapui.impl.wsdl.*
import com.eviware.soapui.impl.wsdl.mock.*
import com.eviware.soapui.impl.wsdl.testcase.*
import com.eviware.soapui.impl.wsdl.teststeps.*
import com.eviware.soapui.model.*
import com.eviware.soapui.model.testsuite.*
import groovy.transform.CompileStatic
import java.util.concurrent.ConcurrentHashMap

/** A project, a suite, a case, a step or a mock. Its properties stay in Lather, so that scripts and requests cannot disagree. */
class Item implements TestModelItem {
  public Map reference

  String getId() { reference.id }
  String getName() { reference.name }
  String getLabel() { reference.name }
  String getRole() { reference.role }
  String getDescription() { Channel.ask('notes', id) }
  ModelItem getParent() { Items.of(Channel.ask('parent', id)) }
  List getChildren() { Channel.ask('children', id).collect { Items.of(it) } }
  boolean isDisabled() { Channel.ask('isDisabled', id) }
  void setDisabled(boolean disabled) { Channel.ask('setDisabled', id, disabled) }
  String toString() { name }

  String getPropertyValue(String name) { Channel.ask('get', id, name) }
  void setPropertyValue(String name, String value) { Channel.ask('set', id, name, value) }
  String[] getPropertyNames() { Channel.ask('names', id) as String[] }
  boolean hasProperty(String name) { getPropertyNames().any { it.equalsIgnoreCase(name) } }
  int getPropertyCount() { getPropertyNames().length }
  List getPropertyList() { getPropertyNames().collect { new Property(this, it) } }
  Map getProperties() { getPropertyList().collectEntries { [it.name, it] } }
  TestProperty getPropertyAt(int index) { getPropertyList().get(index) }

  /** Groovy keeps the name getProperty for itself, so classes.ts gives this method that name once it is compiled. */
  TestProperty get_roperty(String name) { propertyNamed(name) }
  TestProperty propertyNamed(String name) { hasProperty(name) ? new Property(this, name) : null }

  TestProperty addProperty(String name) {
    if (!hasProperty(name)) setPropertyValue(name, null)
    new Property(this, name)
  }

  TestProperty removeProperty(String name) {
    def property = hasProperty(name) ? new Property(this, name) : null
    Channel.ask('remove', id, name)
    property
  }

  protected Item childNamed(String name) { getChildren().find { it.name == name } }
  protected Map childrenByName() { getChildren().collectEntries { [it.name, it] } }
}

class Property implements TestProperty {
  final Item modelItem
  final String name

  Property(Item modelItem, String name) {
    this.modelItem = modelItem
    this.name = name
  }

  String getValue() { modelItem.getPropertyValue(name) }
  void setValue(String value) { modelItem.setPropertyValue(name, value) }
}

/** Compiled scripts call getProperty on this, in place of an item. */
@CompileStatic
class PropertyFinder {
  private final Item item

  PropertyFinder(Item item) { this.item = item }

  static Object around(Object target) { target instanceof Item ? new PropertyFinder((Item) target) : target }

  Object getProperty(String name) { item.propertyNamed(name) }
}

@CompileStatic
class Items {
  private static final Map<String, Item> known = new ConcurrentHashMap<String, Item>()

  /** There is one object for each, so that scripts can compare them and hang listeners on them. */
  static Item of(Object given) {
    if (given == null) return null
    Map reference = (Map) given
    String id = (String) reference.get('id')
    if (!known.containsKey(id)) {
      Item item = create((String) reference.get('role'), (String) reference.get('type'))
      item.reference = reference
      known.putIfAbsent(id, item)
    }
    return known.get(id)
  }

  private static Item create(String role, String type) {
    if (role == 'project') return new WsdlProject()
    if (role == 'suite') return new WsdlTestSuite()
    if (role == 'case') return new WsdlTestCase()
    if (role == 'mock') return new WsdlMockService()
    if (role != 'step') return new Item()
    if (type == 'request') return new WsdlTestRequestStep()
    if (type == 'httprequest') return new HttpTestRequestStep()
    if (type == 'groovy') return new WsdlGroovyScriptTestStep()
    if (type == 'properties') return new WsdlPropertiesTestStep()
    if (type == 'mockresponse') return new WsdlMockResponseTestStep()
    return new WsdlTestStep()
  }
}

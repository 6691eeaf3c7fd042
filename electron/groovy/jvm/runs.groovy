package lather

import com.eviware.soapui.impl.wsdl.testcase.*
import com.eviware.soapui.model.ModelItem
import com.eviware.soapui.model.propertyexpansion.PropertyExpansionContext
import com.eviware.soapui.model.testsuite.*
import com.eviware.soapui.support.types.StringToObjectMap
import groovy.transform.CompileStatic

/** One run of a project, a suite or a case. */
abstract class Runner implements TestRunner {
  private static final Map<Integer, Runner> known = new Recent(5000)
  /** The variables that a script passes to a case that it runs, by the case's id. */
  static final Map<String, Map> passed = Collections.synchronizedMap([:])
  public Integer number
  public Item item
  public Context context

  @CompileStatic
  static synchronized Runner of(Map run) {
    Runner runner = known.get((Integer) run.get('number'))
    if (runner != null) return runner
    Item item = Items.of(run.get('item'))
    runner = item.getRole() == 'case' ? new WsdlTestCaseRunner() : item.getRole() == 'suite' ? new WsdlTestSuiteRunner() : new WsdlProjectRunner()
    runner.number = (Integer) run.get('number')
    runner.item = item
    runner.context = item.getRole() == 'case' ? new WsdlTestRunContext() : new OuterContext()
    runner.context.belongTo(runner)
    if (passed.containsKey(item.getId())) runner.context.putAll(passed.remove(item.getId()))
    known.put(runner.number, runner)
    return runner
  }

  /** Runs a case or a suite, and waits for it. */
  static Runner run(Item item, Map variables, boolean isAsynchronous) {
    if (isAsynchronous) throw new LatherException("Lather cannot run ${item.name} in the background. Give false as the second argument of run.")
    passed.put(item.id, variables ?: [:])
    try {
      return of(Channel.ask('runFolder', item.id))
    } finally {
      passed.remove(item.id)
    }
  }

  TestRunner.Status getStatus() { TestRunner.Status.valueOf(state().status) }
  String getReason() { state().reason }
  boolean isRunning() { state().status == 'RUNNING' }
  boolean isFailed() { state().status == 'FAILED' }
  boolean isCanceled() { state().status == 'CANCELED' }
  long getStartTime() { state().startTime as long }
  long getTimeTaken() { state().timeTaken as long }
  TestRunner.Status waitUntilFinished() { getStatus() }
  Item getTestRunnable() { item }
  void fail(String reason) { Channel.ask('stop', number, 'fail', reason) }
  void cancel(String reason) { Channel.ask('stop', number, 'cancel', reason) }
  List getResults() { Channel.ask('innerRuns', number).collect { Runner.of(it) } }

  private Map state() { Channel.ask('state', number) }
}

/** Forgets what has been unused for longest. */
@CompileStatic
class Recent extends LinkedHashMap {
  private final int most

  Recent(int most) {
    super(16, 0.75f, true)
    this.most = most
  }

  protected boolean removeEldestEntry(Map.Entry eldest) { size() > most }
}

/** The variables of a run. As in SoapUI, one that was never set is null. */
@CompileStatic
class Context implements PropertyExpansionContext {
  private static final List<String> lacking = ['httpState', 'httpMethod', 'httpResponse', 'settings', 'workspace',
    'loadTestRunner', 'mockRunner', 'mockRequest', 'mockResponse']
  public Runner runner
  public final Map<String, Object> variables = Collections.synchronizedMap(new LinkedHashMap<String, Object>())

  void belongTo(Runner owner) {
    this.@runner = owner
    variables.put('ThreadIndex', 0)
    variables.put('RunCount', 0)
  }

  Object variable(String name) { variables.get(name) }

  Object getProperty(String name) {
    if (variables.containsKey(name)) return variables.get(name)
    MetaProperty member = getMetaClass().getMetaProperty(name)
    if (member instanceof MetaBeanProperty) return member.getProperty(this)
    if (lacking.contains(name)) throw new MissingPropertyException(name, getClass())
    return unset(name)
  }

  protected Object unset(String name) { Channel.ask('lookUp', name) }

  void setProperty(String name, Object value) { variables.put(name, value) }
  Object removeProperty(String name) { variables.remove(name) }
  boolean hasProperty(String name) { variables.containsKey(name) }
  String[] getPropertyNames() { variables.keySet().toArray(new String[0]) }
  StringToObjectMap getProperties() { new StringToObjectMap(variables) }
  String expand(String text) { text == null || !text.contains('{') ? text : (String) Channel.ask('expand', text) }
  ModelItem getModelItem() { runner?.item }
  TestRunner getTestRunner() { runner }

  Object get(Object name) { getProperty(name.toString()) }
  Object put(String name, Object value) { variables.put(name, value) }
  void putAll(Map<String, Object> values) { variables.putAll(values) }
  Object remove(Object name) { variables.remove(name) }
  boolean containsKey(Object name) { variables.containsKey(name) }
  Set<String> keySet() { variables.keySet() }
  Iterator iterator() { getProperties().entrySet().iterator() }
}

/** The context of a suite's or a project's scripts. */
@CompileStatic
class OuterContext extends Context implements TestRunContext {
  Item getTestSuite() { runner.item.role == 'suite' ? runner.item : null }
  Item getProject() { runner.item.role == 'suite' ? (Item) runner.item.getParent() : runner.item }
}

/** Extends log4j's class, because teams' helpers take the log under that type. */
class ScriptLog extends org.apache.log4j.Logger {
  public static final ScriptLog instance = new ScriptLog()

  ScriptLog() { super('script') }

  private static void write(String level, Object message, Throwable cause) { Channel.log(level + message + (cause ? " ($cause)" : '')) }

  void trace(Object message, Throwable cause = null) {}
  void debug(Object message, Throwable cause = null) {}
  void info(Object message, Throwable cause = null) { write('', message, cause) }
  void warn(Object message, Throwable cause = null) { write('Warning: ', message, cause) }
  void error(Object message, Throwable cause = null) { write('Error: ', message, cause) }
  void fatal(Object message, Throwable cause = null) { write('Error: ', message, cause) }
  boolean isTraceEnabled() { false }
  boolean isDebugEnabled() { false }
  boolean isInfoEnabled() { true }
}

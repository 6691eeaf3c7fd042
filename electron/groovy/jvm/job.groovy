package lather

import com.eviware.soapui.impl.wsdl.mock.*
import com.eviware.soapui.impl.wsdl.teststeps.*
import groovy.transform.CompileStatic
import org.codehaus.groovy.control.MultipleCompilationErrorsException
import org.codehaus.groovy.control.messages.SyntaxErrorMessage
import org.codehaus.groovy.runtime.InvokerHelper

/** One thing that Lather asks for. Each has a thread, since a script may wait for a step that runs another script. */
@CompileStatic
class Job implements Runnable {
  final Integer id
  final Map message
  private final Map outcome = new HashMap()
  private Compiled compiled
  private boolean hasAsserted

  Job(Map message) {
    this.message = message
    this.id = (Integer) message.get('id')
  }

  /** Compiled scripts call this before each assert. */
  static void noteAssertion() {
    Job job = Channel.job.get()
    if (job != null) job.hasAsserted = true
  }

  void run() {
    Channel.job.set(this)
    Thread.currentThread().setContextClassLoader(Scripts.loader)
    try {
      perform((String) message.get('action'))
    } catch (Throwable failure) {
      outcome.put('failure', Failures.describe(failure, compiled))
    }
    Channel.printed.close()
    outcome.put('type', 'done')
    outcome.put('job', id)
    outcome.put('hasAsserted', hasAsserted)
    Channel.send(outcome)
  }

  private void perform(String action) {
    if (action == 'run') runScript()
    else if (action == 'compile') outcome.put('missing', Scripts.missingClassesOf((String) message.get('source')))
    else if (action == 'variable') outcome.put('value', context().variable((String) message.get('name'))?.toString())
    else if (action == 'system') outcome.put('value', System.getProperty((String) message.get('name')))
    else if (action == 'start') start()
    else Bindings.tellListeners(this)
  }

  private void start() {
    System.getProperties().putAll((Map) message.get('system'))
    outcome.put('value', GroovySystem.getVersion())
  }

  private void runScript() {
    compiled = Scripts.compile((String) message.get('source'))
    outcome.put('mayFail', compiled.mayFail)
    outcome.put('endsInComparison', compiled.endsInComparison)
    Object value = compiled.create(new Binding(variables())).run()
    if (message.get('use') != 'check') outcome.put('value', Bindings.textOf(value))
  }

  private Map variables() {
    Map variables = new HashMap()
    variables.put('log', ScriptLog.instance)
    variables.put('context', context())
    if (message.get('use') == 'check') variables.put('messageExchange', new WsdlResponseMessageExchange((Map) message.get('exchange'), step()))
    else Bindings.addTo(variables, this)
    return variables
  }

  Item step() { Items.of((Map) message.get('step')) }

  Runner runner() { Runner.of((Map) message.get('run')) }

  Context context() {
    Map call = (Map) message.get('call')
    return call == null ? runner().context : Mocks.requestContext(call)
  }
}

/** The variables that each kind of script starts with. */
class Bindings {
  static void addTo(Map variables, Job job) {
    if (job.message.call) {
      Mocks.addTo(variables, job.message.call)
      return
    }
    def runner = job.runner()
    def owner = runner.item
    def step = job.step()
    if (job.message.use == 'inline') {
      for (def item = step; item != null; item = item.parent) variables.put(item.role == 'step' ? 'testStep' : nameOf(item), item)
      variables.modelItem = step
      if (step instanceof WsdlTestRequestStep) variables.request = variables.modelItem = step.testRequest
    } else if (job.message.use != 'step') variables.put(nameOf(owner), owner)
    variables.put(owner.role == 'case' ? 'testRunner' : 'runner', runner)
  }

  private static String nameOf(Item item) { [project: 'project', suite: 'testSuite', case: 'testCase'].get(item.role) }

  /** A script's last value is often an accident, whose text may be endless or impossible to make. */
  static String textOf(Object value) {
    def use = Channel.job.get().message.use
    def isPlain = value instanceof CharSequence || value instanceof Number || value instanceof Boolean
    value != null && (isPlain || use == 'inline' || use == 'dispatch') ? value.toString() : null
  }

  static void tellListeners(Job job) {
    def runner = job.runner()
    def event = job.message.event
    def more = event == 'beforeStep' ? [job.step()] : event == 'afterStep' ? [WsdlTestStepResult.of(job.message.result)] : []
    for (listener in runner.item.testRunListeners) InvokerHelper.invokeMethod(listener, event, [runner, runner.context, *more] as Object[])
  }
}

class Failures {
  static Map describe(Throwable failure, Compiled compiled) {
    if (failure instanceof MultipleCompilationErrorsException) return ofCompiling(failure)
    while (failure.cause != null && failure.message == null) failure = failure.cause
    def frame = compiled == null ? null : failure.stackTrace.find { it.fileName == compiled.fileName && it.lineNumber > 0 }
    return [line: frame?.lineNumber] + explain(failure, compiled)
  }

  private static Map ofCompiling(MultipleCompilationErrorsException failure) {
    def causes = failure.errorCollector.errors.findAll { it instanceof SyntaxErrorMessage }*.cause
    if (!causes) return [kind: 'syntax', message: failure.message]
    def missing = causes.findResults {
      def found = it.originalMessage =~ /unable to resolve class ([\w.$]+)/
      found.find() ? found.group(1) : null
    }.unique()
    def place = [line: causes[0].line, column: causes[0].startColumn]
    return place + (missing ? [kind: 'class', message: missing.join(', ')] : [kind: 'syntax', message: causes[0].originalMessage.trim()])
  }

  private static Map explain(Throwable failure, Compiled compiled) {
    def text = failure.message ?: ''
    if (failure instanceof AssertionError) return [kind: 'assertion', message: text.trim() ?: 'An assertion failed.']
    if (failure instanceof LatherException) return [kind: 'error', message: text]
    if (failure instanceof NoClassDefFoundError && !text.contains(' ') || failure instanceof ClassNotFoundException)
      return [kind: 'class', message: text.replace('/', '.')]
    if (failure instanceof IncompatibleClassChangeError && text.contains('eviware')) return [kind: 'member', message: text.replace("'", '')]
    if (failure instanceof MissingMethodException && isOurs(failure.type)) {
      def types = failure.arguments.collect { it == null ? 'null' : it.getClass().simpleName }
      return [kind: 'member', message: "${failure.type.simpleName}.${failure.method}(${types.join(', ')})"]
    }
    if (failure instanceof MissingPropertyException) {
      if (isOurs(failure.type)) return [kind: 'member', message: "${failure.type.simpleName}.${failure.property}"]
      def missing = compiled?.unresolved?.findAll { it.tokenize('.')[0] == failure.property }
      if (missing) return [kind: 'class', message: missing.join(', ')]
      if (failure.type != null && Script.isAssignableFrom(failure.type)) return [kind: 'error', message: "The script has no variable ${failure.property}."]
    }
    return [kind: 'error', message: text ? "${failure.getClass().simpleName}: $text" : failure.getClass().simpleName]
  }

  private static boolean isOurs(Class type) { type != null && (type.name.startsWith('com.eviware.') || type.name.startsWith('lather.')) }
}

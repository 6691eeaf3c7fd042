package lather

import groovy.transform.CompileStatic
import java.lang.reflect.Constructor
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicInteger
import org.codehaus.groovy.ast.*
import org.codehaus.groovy.ast.expr.*
import org.codehaus.groovy.ast.stmt.*
import org.codehaus.groovy.classgen.GeneratorContext
import org.codehaus.groovy.control.*
import org.codehaus.groovy.control.customizers.CompilationCustomizer
import org.codehaus.groovy.runtime.InvokerHelper

/** A script's class, and what its syntax tree showed. */
@CompileStatic
class Compiled {
  String fileName
  Class type
  /** It throws, or calls code that may assert out of our sight. */
  boolean mayFail
  boolean endsInComparison
  /** Names such as a.b.Helper, which Groovy took for variables because no such class is there. */
  final Set<String> unresolved = new LinkedHashSet<String>()
  private Constructor constructor

  Script create(Binding binding) {
    if (!Script.isAssignableFrom(type)) return InvokerHelper.createScript(type, binding)
    if (constructor == null) constructor = type.getConstructor()
    Script script = (Script) constructor.newInstance()
    script.setBinding(binding)
    return script
  }
}

@CompileStatic
class Scripts {
  /** It finds the team's Groovy sources on the class path. All scripts share it, and so share those classes. */
  static final GroovyClassLoader loader = new GroovyClassLoader(Scripts.getClassLoader(), configuration())
  private static final Map<String, Compiled> cache = new ConcurrentHashMap<String, Compiled>()
  private static final AtomicInteger count = new AtomicInteger()

  private static CompilerConfiguration configuration() {
    CompilerConfiguration configuration = new CompilerConfiguration()
    configuration.setSourceEncoding('UTF-8')
    return configuration
  }

  static Compiled compile(String source) {
    Compiled compiled = cache.get(source)
    if (compiled != null) return compiled
    // Inline scripts with values in their text are all different, and must not fill the memory.
    if (cache.size() > 5000) cache.clear()
    compiled = new Compiled(fileName: 'Script' + count.incrementAndGet() + '.groovy')
    CompilerConfiguration own = configuration().addCompilationCustomizers(new Inspection(compiled))
    compiled.type = new GroovyClassLoader(loader, own).parseClass(source, compiled.fileName)
    cache.put(source, compiled)
    return compiled
  }

  /** Compiles a script and runs none of it. Annotations can run code in the compiler, so they are taken out first. */
  static Collection<String> missingClassesOf(String source) {
    Compiled compiled = new Compiled(fileName: 'Script.groovy')
    CompilerConfiguration own = configuration().addCompilationCustomizers(new WithoutAnnotations(), new Inspection(compiled))
    own.setDisabledGlobalASTTransformations(['groovy.grape.GrabAnnotationTransformation'] as Set<String>)
    CompilationUnit unit = new CompilationUnit(own, null, new GroovyClassLoader(Scripts.getClassLoader(), own))
    unit.addSource(compiled.fileName, source)
    unit.compile(Phases.CLASS_GENERATION)
    return compiled.unresolved
  }
}

@CompileStatic
class WithoutAnnotations extends CompilationCustomizer {
  WithoutAnnotations() { super(CompilePhase.CONVERSION) }

  void call(SourceUnit source, GeneratorContext context, ClassNode type) { new AnnotationRemover(sourceUnit: source).visitClass(type) }
}

@CompileStatic
class AnnotationRemover extends ClassCodeVisitorSupport {
  SourceUnit sourceUnit

  void visitAnnotations(AnnotatedNode node) { node.getAnnotations().clear() }

  void visitClosureExpression(ClosureExpression closure) {
    if (closure.getParameters() != null) for (Parameter parameter : closure.getParameters()) visitAnnotations(parameter)
    super.visitClosureExpression(closure)
  }
}

@CompileStatic
class Inspection extends CompilationCustomizer {
  private final Compiled compiled

  Inspection(Compiled compiled) {
    super(CompilePhase.CANONICALIZATION)
    this.compiled = compiled
  }

  void call(SourceUnit source, GeneratorContext context, ClassNode type) {
    boolean isOwn = source.getName() == compiled.fileName
    // The team's sources are compiled along with the script that first names them. Their asserts count too.
    new Inspector(sourceUnit: source, compiled: isOwn ? compiled : new Compiled()).visitClass(type)
    List<Statement> statements = source.getAST().getStatementBlock().getStatements()
    Statement last = isOwn && !statements.isEmpty() ? statements.last() : null
    Expression value = last instanceof ExpressionStatement ? ((ExpressionStatement) last).getExpression() : null
    if (value instanceof BinaryExpression)
      compiled.endsInComparison = ((BinaryExpression) value).getOperation().getText() in ['==', '!=', '<', '>', '<=', '>=', '==~']
  }
}

/** Makes each assert say that it was reached, and looks for other ways in which a script can fail. */
@CompileStatic
class Inspector extends ClassCodeVisitorSupport {
  SourceUnit sourceUnit
  Compiled compiled

  void visitAssertStatement(AssertStatement statement) {
    // "assert false" stands where trouble was found, so it is not reached when all is well.
    Expression condition = statement.getBooleanExpression().getExpression()
    if (condition instanceof ConstantExpression && ((ConstantExpression) condition).isFalseExpression()) compiled.mayFail = true
    super.visitAssertStatement(statement)
  }

  void visitBlockStatement(BlockStatement block) {
    super.visitBlockStatement(block)
    List<Statement> statements = block.getStatements()
    for (int index = 0; index < statements.size(); index++) statements.set(index, noted(statements.get(index)))
  }

  void visitIfElse(IfStatement statement) {
    super.visitIfElse(statement)
    statement.setIfBlock(noted(statement.getIfBlock()))
    statement.setElseBlock(noted(statement.getElseBlock()))
  }

  void visitForLoop(ForStatement loop) {
    super.visitForLoop(loop)
    loop.setLoopBlock(noted(loop.getLoopBlock()))
  }

  void visitWhileLoop(WhileStatement loop) {
    super.visitWhileLoop(loop)
    loop.setLoopBlock(noted(loop.getLoopBlock()))
  }

  private static Statement noted(Statement statement) {
    if (!(statement instanceof AssertStatement)) return statement
    Expression note = new StaticMethodCallExpression(ClassHelper.make(Job), 'noteAssertion', new ArgumentListExpression())
    return new BlockStatement([(Statement) new ExpressionStatement(note), statement], new VariableScope())
  }

  void visitThrowStatement(ThrowStatement statement) {
    compiled.mayFail = true
    super.visitThrowStatement(statement)
  }

  void visitMethodCallExpression(MethodCallExpression call) {
    noteCall(call.getMethodAsString())
    super.visitMethodCallExpression(call)
    // Groovy would call its own getProperty, which finds members, and not SoapUI's.
    Expression target = call.getObjectExpression()
    boolean isPlain = !call.isImplicitThis() && !call.isSpreadSafe() && !(target instanceof ClassExpression) && target.getText() != 'super'
    if (isPlain && call.getMethodAsString() == 'getProperty')
      call.setObjectExpression(new StaticMethodCallExpression(ClassHelper.make(PropertyFinder), 'around', new ArgumentListExpression(target)))
  }

  void visitStaticMethodCallExpression(StaticMethodCallExpression call) {
    noteCall(call.getMethod())
    noteUse(call.getOwnerType())
    super.visitStaticMethodCallExpression(call)
  }

  void visitConstructorCallExpression(ConstructorCallExpression call) {
    if (!call.isSpecialCall()) noteUse(call.getType())
    super.visitConstructorCallExpression(call)
  }

  void visitClassExpression(ClassExpression expression) {
    if (expression.getLineNumber() > 0) noteUse(expression.getType())
  }

  void visitPropertyExpression(PropertyExpression expression) {
    Expression root = expression
    while (root instanceof PropertyExpression) root = ((PropertyExpression) root).getObjectExpression()
    boolean isUnknown = root instanceof VariableExpression && ((VariableExpression) root).getAccessedVariable() instanceof DynamicVariable
    String name = expression.getText()
    if (isUnknown && name ==~ /(?!context\.|requestContext\.|mockContext\.)([a-z][a-z0-9_]*\.)+[A-Z]\w*[a-z]\w*/) compiled.unresolved.add(name)
    super.visitPropertyExpression(expression)
  }

  private void noteCall(String name) {
    if (name ==~ /(?i).*(assert|check|verify|validate|fail|expect|ensure|evaluate).*/) compiled.mayFail = true
  }

  private void noteUse(ClassNode type) {
    if (!(type.getName() ==~ /(java|javax|groovy|org\.codehaus|org\.w3c|com\.eviware|lather)\..*/)) compiled.mayFail = true
  }
}

package lather

import groovy.transform.CompileStatic
import java.util.concurrent.*
import java.util.concurrent.atomic.AtomicInteger

/** The link to Lather. wire.ts describes what travels in each direction. */
@CompileStatic
class Channel {
  /** A thread that a script starts belongs to that script's job. */
  static final InheritableThreadLocal<Job> job = new InheritableThreadLocal<Job>()
  private static final DataInputStream input = new DataInputStream(new BufferedInputStream(new FileInputStream(FileDescriptor.in), 65536))
  private static final OutputStream output = new FileOutputStream(FileDescriptor.out)
  private static final Map<Integer, BlockingQueue<Map>> waiting = new ConcurrentHashMap<Integer, BlockingQueue<Map>>()
  private static final AtomicInteger questions = new AtomicInteger()
  static final Printed printed = new Printed()
  private static final ExecutorService threads = Executors.newCachedThreadPool()
  private static final Runnable reading = new Reading()
  private static String marker

  static void main(String[] arguments) {
    marker = arguments[0]
    System.setIn(new ByteArrayInputStream(new byte[0]))
    System.setOut(new PrintStream(printed, true, 'UTF-8'))
    System.setErr(System.out)
    serve()
  }

  /**
   * One thread is always reading, so the end of the input is seen even while a script loops for ever. The thread that
   * has read a job performs it, and leaves the reading to another, so that Lather does not wait for a thread to wake.
   */
  static void serve() {
    Job next = null
    try {
      while (next == null) {
        Map message = (Map) read()
        if (message.containsKey('action')) next = new Job(message)
        else waiting.remove(message.get('id')).add(message)
      }
      threads.execute(reading)
    } catch (Throwable ignored) {
      end()
    }
    next.run()
  }

  private static void end() {
    try {
      Processes.endChildren()
    } finally {
      Runtime.getRuntime().halt(0)
    }
  }

  static Object ask(String name, Object... arguments) {
    int id = questions.incrementAndGet()
    BlockingQueue<Map> answers = new ArrayBlockingQueue<Map>(1)
    waiting.put(id, answers)
    send([type: 'ask', id: id, job: job.get()?.id, name: name, arguments: Arrays.asList(arguments)])
    Map answer = answers.take()
    if (answer.get('error') != null) throw new LatherException((String) answer.get('error'))
    return answer.get('value')
  }

  static void log(String text) {
    send([type: 'log', job: job.get()?.id, text: text])
  }

  static void send(Map message) {
    StringBuilder line = new StringBuilder(marker)
    write(message, line)
    byte[] bytes = line.append('\n').toString().getBytes('UTF-8')
    synchronized (output) {
      output.write(bytes)
    }
  }

  private static void write(Object value, StringBuilder json) {
    if (value == null || value instanceof Boolean || value instanceof Integer) json.append(String.valueOf((Object) value))
    else if (value instanceof Map) writeMap((Map) value, json)
    else if (value instanceof Collection) writeList((Collection) value, json)
    else writeText(value.toString(), json)
  }

  private static void writeMap(Map<Object, Object> map, StringBuilder json) {
    String separator = ''
    json.append('{')
    for (Map.Entry<Object, Object> entry : map.entrySet()) {
      writeText(entry.getKey().toString(), json.append(separator))
      write(entry.getValue(), json.append(':'))
      separator = ','
    }
    json.append('}')
  }

  private static void writeList(Collection list, StringBuilder json) {
    String separator = ''
    json.append('[')
    for (Object item : list) {
      write(item, json.append(separator))
      separator = ','
    }
    json.append(']')
  }

  private static void writeText(String text, StringBuilder json) {
    json.append('"')
    int from = 0
    int length = text.length()
    for (int index = 0; index < length; index++) {
      int code = (int) text.charAt(index)
      if (code >= 32 && code != 34 && code != 92) continue
      json.append((CharSequence) text, from, index).append('\\').append('u').append(Integer.toHexString(code + 0x10000).substring(1))
      from = index + 1
    }
    json.append((CharSequence) text, from, length).append('"')
  }

  private static Object read() {
    int tag = input.readUnsignedByte()
    int size = input.readInt()
    if (tag == 0) return null
    if (tag == 1) return Boolean.valueOf(size == 1)
    if (tag == 2) return Integer.valueOf(size)
    if (tag == 3) return new String(readBytes(size), 'UTF-8')
    if (tag == 4) return readBytes(size)
    if (tag == 5) {
      List list = new ArrayList(size)
      for (int index = 0; index < size; index++) list.add(read())
      return list
    }
    Map map = new LinkedHashMap()
    for (int index = 0; index < size; index++) map.put(read(), read())
    return map
  }

  private static byte[] readBytes(int size) {
    byte[] bytes = new byte[size]
    input.readFully(bytes)
    return bytes
  }
}

@CompileStatic
class Reading implements Runnable {
  void run() { Channel.serve() }
}

/** What scripts print goes to their log, a line at a time. */
@CompileStatic
class Printed extends OutputStream {
  private final ByteArrayOutputStream line = new ByteArrayOutputStream()

  void write(int code) {
    if (code == 10) close()
    else if (code != 13) line.write(code)
  }

  /** Sends a line that is not finished yet. The stream stays usable. */
  synchronized void close() {
    if (line.size() > 0) Channel.log(line.toString('UTF-8'))
    line.reset()
  }
}

class Processes {
  /** Java 8 cannot list them. There, only Lather's own ending of the process group reaches them. */
  static void endChildren() {
    def handle = Class.forName('java.lang.ProcessHandle')
    def own = handle.getMethod('current').invoke(null)
    def all = java.util.stream.Stream.getMethod('toArray').invoke(handle.getMethod('descendants').invoke(own))
    for (child in all) handle.getMethod('destroyForcibly').invoke(child)
  }
}

/** An error whose message is already written for the user. */
class LatherException extends RuntimeException {
  LatherException(String message) { super(message) }
}

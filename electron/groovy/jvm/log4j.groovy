package org.apache.log4j

// These stand last on the class path, so a team's own log4j takes their place.

class Logger {
  private final String name

  protected Logger(String name) { this.name = name }

  static Logger getLogger(String name) { lather.ScriptLog.instance }
  static Logger getLogger(Class type) { lather.ScriptLog.instance }

  String getName() { name }
  void trace(Object message, Throwable cause = null) {}
  void debug(Object message, Throwable cause = null) {}
  void info(Object message, Throwable cause = null) {}
  void warn(Object message, Throwable cause = null) {}
  void error(Object message, Throwable cause = null) {}
  void fatal(Object message, Throwable cause = null) {}
  boolean isTraceEnabled() { false }
  boolean isDebugEnabled() { false }
  boolean isInfoEnabled() { false }
}

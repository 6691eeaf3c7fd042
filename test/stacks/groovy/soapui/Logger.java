package org.apache.log4j;

public class Logger {
  public native void info(Object message);
}

package com.eviware.soapui

import com.eviware.soapui.model.TestPropertyHolder
import lather.*

class SoapUI {
  static TestPropertyHolder getGlobalProperties() { Items.of([id: '#Global#', name: 'Global', role: 'global']) }
  static boolean isCommandLine() { true }
  static void log(Object message) { ScriptLog.instance.info(message) }
  static void logError(Throwable failure) { ScriptLog.instance.error(failure) }
  static org.apache.log4j.Logger getLog() { ScriptLog.instance }
}

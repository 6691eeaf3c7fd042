package com.eviware.soapui.support.types

class StringToObjectMap extends HashMap<String, Object> {
  StringToObjectMap() {}
  StringToObjectMap(Map values) { super(values) }
}

class StringToStringMap extends HashMap<String, String> {
  StringToStringMap() {}
  StringToStringMap(Map values) { super(values) }

  String get(String key, String otherwise) { get(key) ?: otherwise }
  String[] getKeys() { keySet() as String[] }
}

/** HTTP headers, each with a list of values. */
class StringToStringsMap extends HashMap<String, List<String>> {
  static StringToStringsMap of(List pairs) {
    def headers = new StringToStringsMap()
    for (pair in pairs) headers.add(pair[0], pair[1])
    headers
  }

  void add(String key, String value) {
    if (!containsKey(key)) super.put(key, new ArrayList())
    get(key).add(value)
  }

  void put(String key, String value) { add(key, value) }
  String get(String key, String otherwise) { get(key) ? get(key)[0] : otherwise }
  String getCaseInsensitive(String key, String otherwise) { get(keySet().find { it.equalsIgnoreCase(key) }, otherwise) }
  boolean containsKeyIgnoreCase(String key) { keySet().any { it.equalsIgnoreCase(key) } }
  String[] getKeys() { keySet() as String[] }
}

package org.codehaus.groovy.runtime

/** Groovy 1 had it here, and scripts from the time of SoapUI 4 still name it so. */
class TimeCategory extends groovy.time.TimeCategory {}

<?xml version="1.0" encoding="UTF-8"?>
<isd:service xmlns:isd="http://xml.apache.org/xml-soap/deployment" id="urn:www-oracle-com:AddressBook">
  <isd:provider type="java" scope="Application"
      methods="addEntry getAddressFromName getAllListings putListings getSum">
    <isd:java class="lather.samples.AddressBook"/>
  </isd:provider>
  <isd:mappings xmlns:demo="urn:xml-soap-address-demo">
    <isd:map encodingStyle="http://schemas.xmlsoap.org/soap/encoding/" qname="demo:address"
        javaType="lather.samples.Address"
        java2XMLClassName="org.apache.soap.encoding.soapenc.BeanSerializer"
        xml2JavaClassName="org.apache.soap.encoding.soapenc.BeanSerializer"/>
    <isd:map encodingStyle="http://schemas.xmlsoap.org/soap/encoding/" qname="demo:phone"
        javaType="lather.samples.Phone"
        java2XMLClassName="org.apache.soap.encoding.soapenc.BeanSerializer"
        xml2JavaClassName="org.apache.soap.encoding.soapenc.BeanSerializer"/>
  </isd:mappings>
</isd:service>

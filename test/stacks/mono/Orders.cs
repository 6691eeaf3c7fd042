// WCF's serializer behind a handler. Mono's WCF host publishes no WSDL, so one is put around the schemas that the serializer exports.
using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.Serialization;
using System.Web;
using System.Xml;
using System.Xml.Schema;

namespace Stacks {
  [DataContract(Namespace = Orders.Space, IsReference = true)]
  public class Party {
    [DataMember] public string Name;
    [DataMember] public Party Partner;
  }

  [DataContract(Namespace = Orders.Space), KnownType(typeof(RushOrder))]
  public class Order {
    [DataMember] public Party Buyer;
    [DataMember] public Party Payer;
    [DataMember] public string Seen;
    [DataMember] public List<string> Tags;
  }

  [DataContract(Namespace = Orders.Space)]
  public class RushOrder : Order { [DataMember] public int Hours; }

  // Gives an order back, with what it was in Seen. With ?preserve, every object and string gets an id.
  public class Orders : IHttpHandler {
    public const string Space = "urn:orders";
    const string Soap = "http://schemas.xmlsoap.org/soap/envelope/";
    public bool IsReusable { get { return true; } }

    public void ProcessRequest(HttpContext context) {
      context.Response.ContentType = "text/xml";
      using (var writer = XmlWriter.Create(context.Response.Output)) {
        if (context.Request.HttpMethod == "GET") WriteWsdl(writer, context.Request.Url.GetLeftPart(UriPartial.Path));
        else Answer(context.Request, writer);
      }
    }

    static void Answer(HttpRequest request, XmlWriter writer) {
      var settings = new DataContractSerializerSettings { PreserveObjectReferences = request.Url.Query.Contains("preserve") };
      var serializer = new DataContractSerializer(typeof(Order), settings);
      var reader = XmlReader.Create(request.InputStream);
      reader.ReadToFollowing("Order", Space);
      var order = (Order)serializer.ReadObject(reader);
      var seen = new List<string> { order.GetType().Name };
      if (order.Buyer != null && order.Buyer == order.Payer) seen.Add("shared");
      if (order.Buyer != null && order.Buyer.Partner != null && order.Buyer.Partner.Partner == order.Buyer) seen.Add("cyclic");
      order.Seen = string.Join(" ", seen);
      // The same string twice, so that a preserved answer has a reference to a simple value.
      if (order.Tags != null) order.Tags.Add(order.Seen);
      writer.WriteStartElement("s", "Envelope", Soap);
      writer.WriteStartElement("Body", Soap);
      serializer.WriteObject(writer, order);
      writer.WriteEndDocument();
    }

    static void WriteWsdl(XmlWriter writer, string address) {
      var exporter = new XsdDataContractExporter();
      exporter.Export(typeof(Order));
      var wsdl = new XmlDocument();
      wsdl.LoadXml(@"<definitions xmlns='http://schemas.xmlsoap.org/wsdl/' xmlns:soap='http://schemas.xmlsoap.org/wsdl/soap/'
          xmlns:o='urn:orders' targetNamespace='urn:orders'>
        <types/>
        <message name='Order'><part name='parameters' element='o:Order'/></message>
        <portType name='Orders'><operation name='Order'><input message='o:Order'/><output message='o:Order'/></operation></portType>
        <binding name='Orders' type='o:Orders'>
          <soap:binding style='document' transport='http://schemas.xmlsoap.org/soap/http'/>
          <operation name='Order'><input><soap:body use='literal'/></input><output><soap:body use='literal'/></output></operation>
        </binding>
        <service name='Orders'><port name='Orders' binding='o:Orders'><soap:address location='" + address + @"'/></port></service>
      </definitions>");
      foreach (XmlSchema schema in exporter.Schemas.Schemas()) {
        if (schema.TargetNamespace == XmlSchema.Namespace) continue;
        var text = new StringWriter();
        schema.Write(text);
        wsdl.DocumentElement.FirstChild.AppendChild(wsdl.ReadNode(AtRoot(text.ToString())));
      }
      wsdl.Save(writer);
    }

    static XmlReader AtRoot(string xml) {
      var reader = XmlReader.Create(new StringReader(xml));
      reader.MoveToContent();
      return reader;
    }
  }
}

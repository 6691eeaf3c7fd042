using System;
using System.Collections.Generic;
using System.Data;
using System.Globalization;
using System.IO;
using System.Web.Services;
using System.Xml;
using System.Xml.Schema;
using System.Xml.Serialization;

namespace Stacks {
  // A typed DataSet describes itself in the WSDL as a wildcard for its own namespace, whose schema stands beside it.
  [XmlSchemaProvider("Describe"), XmlRoot("Stock")]
  public class Stock : DataSet {
    public Stock() : base("Stock") {
      Namespace = "http://example.com/Stock.xsd";
      var item = Tables.Add("Item");
      item.Columns.Add("Code", typeof(short));
      item.Columns.Add("Unit Price", typeof(decimal));
      item.Columns.Add("Due", typeof(DateTime));
      Tables.Add("Store").Columns.Add("Name", typeof(string));
    }
    public static XmlSchemaComplexType Describe(XmlSchemaSet schemas) {
      var stock = new Stock();
      if (!schemas.Contains(stock.Namespace)) schemas.Add(XmlSchema.Read(new StringReader(stock.GetXmlSchema()), null));
      var sequence = new XmlSchemaSequence();
      sequence.Items.Add(new XmlSchemaAny { Namespace = stock.Namespace });
      return new XmlSchemaComplexType { Particle = sequence };
    }
  }

  [WebService(Namespace = "http://example.com/tables/")]
  public class Tables : WebService {
    // Each method says what .NET made of its input: a line for each table's columns, and one for each row.
    [WebMethod] public string[] ReadSet(DataSet Set) { return Lines(Set.Tables); }
    [WebMethod] public string[] ReadTable(DataTable Table) { return Lines(new[] { Table }); }
    [WebMethod] public string[] ReadStock(Stock Stock) { return Lines(Stock.Tables); }
    [WebMethod] public DataSet EchoSet(DataSet Set) { return Set; }
    [WebMethod] public DataTable EchoTable(DataTable Table) { return Table; }
    [WebMethod] public Stock EchoStock(Stock Stock) { return Stock; }

    [WebMethod]
    public DataSet GetSet() {
      var set = new DataSet("Shop");
      var order = set.Tables.Add("Order Line");
      order.Columns.Add("Id", typeof(long));
      order.Columns.Add("Price", typeof(decimal));
      order.Columns.Add("Due", typeof(DateTime)).DateTimeMode = DataSetDateTime.Utc;
      order.Columns.Add("Key", typeof(Guid));
      order.Columns.Add("Scan", typeof(byte[]));
      order.Columns.Add("Note", typeof(string));
      order.Rows.Add(9007199254740993, 10.50m, new DateTime(2020, 1, 2, 3, 4, 5, DateTimeKind.Utc), Guid.Empty, new byte[] { 1, 255 }, null);
      set.Tables.Add("Empty").Columns.Add("Count", typeof(short));
      set.AcceptChanges();
      return set;
    }

    static string[] Lines(System.Collections.IEnumerable tables) {
      var lines = new List<string>();
      foreach (DataTable table in tables) {
        var columns = new List<string>();
        foreach (DataColumn column in table.Columns) columns.Add(column.ColumnName + ":" + column.DataType.Name);
        lines.Add(table.TableName + "(" + string.Join(", ", columns) + ")");
        foreach (DataRow row in table.Rows) lines.Add(row.RowState + " " + string.Join("|", Array.ConvertAll(row.ItemArray, Text)));
      }
      return lines.ToArray();
    }

    static string Text(object value) {
      if (value is DBNull) return "NULL";
      if (value is byte[]) return BitConverter.ToString((byte[])value);
      return value is DateTime ? ((DateTime)value).ToString("s") : Convert.ToString(value, CultureInfo.InvariantCulture);
    }
  }
}

<%@ WebService Language="C#" Class="Stacks.Tables" %>

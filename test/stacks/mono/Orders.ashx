<%@ WebHandler Language="C#" Class="Stacks.Orders" %>

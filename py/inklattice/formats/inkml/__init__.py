"""W3C Ink Markup Language (https://www.w3.org/TR/InkML/)."""

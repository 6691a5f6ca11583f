"""Tables in any format: their header, and the numbers and times that their cells spell."""

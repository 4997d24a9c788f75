"""What diagrams and charts show, apart from any host that draws them."""

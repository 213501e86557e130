title: A live report

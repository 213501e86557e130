x: two.txt

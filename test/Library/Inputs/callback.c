long callBack(long n) { return n; }

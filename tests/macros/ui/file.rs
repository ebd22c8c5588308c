mool::mool! {
    class File {
        usage lin{File; Closed} where
            Closed = lin{open; Check}
            Check = lin{eof; <Done + More>}
            More = lin{readLine; Check}
            Done = lin{close; end};

        int left;

        File(int lines) { left = lines; }
        void open() {}
        bool eof() { left == 0; }
        string readLine() { advance(); "line"; }
        void close() {}
        void advance() { left = left - 1; }
    }
}

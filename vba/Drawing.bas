Attribute VB_Name = "Drawing"
' Carries out Python's steps on a new sheet. It computes nothing and writes nowhere else.
Option Explicit
Option Private Module

Private Const INPUT_COLOUR As Long = &HFFF2CC
Private Const GRID_COLOUR As Long = &HE0E0E0
Private Const WARNING_COLOUR As Long = &HC00000
Private Const LINK_COLOUR As Long = &H563C1

Private page As Worksheet
Private plot As Chart
Private lastSeries As Series
Private undoCaption As String

Public Sub Draw(ByRef row() As Variant)
    Select Case row(0)
        Case "sheet"
            AddSheet row(1)
            undoCaption = row(2)
        Case "name"
            page.Names.Add row(1), row(2)
        Case "text"
            ' The apostrophe keeps a text from being read as a number or a formula.
            If row(2) <> "" Then page.Range(row(1)).Value = "'" & row(2)
            ApplyStyle page.Range(row(1)), row(3)
        Case "formula"
            page.Range(row(1)).Formula = row(2)
            ApplyStyle page.Range(row(1)), row(3)
        Case "array"
            EnterArray page.Range(row(1)), row(2)
        Case "width"
            page.Range(row(1)).EntireColumn.ColumnWidth = row(2)
        Case "merge"
            page.Range(row(1)).Merge
        Case "page"
            SetPage row(1), row(2) = "chart"
        Case "chart"
            AddChart page.Range(row(1))
        Case "line"
            AsLine AddSeries(row(1), row(2), row(3)), row(4), row(5)
        Case "dash"
            lastSeries.Format.Line.DashStyle = msoLineDash
        Case "points"
            AsPoints AddSeries(row(1), row(2), row(3)), row(4), row(5)
        Case "label"
            AsLabel AddSeries(row(1), row(2), row(3)), row(4), row(5)
        Case "axis"
            SetAxis plot.Axes(IIf(row(1) = "x", xlCategory, xlValue)), row(2), row(3), row(4), row(5) <> 0
        Case "title"
            plot.HasLegend = False
            plot.HasTitle = True
            plot.ChartTitle.Formula = LinkTo(row(1))
            plot.ChartTitle.Font.Size = 12
        Case Else
            Err.Raise vbObjectError + 2, "xlreliab", "xlreliab install"
    End Select
End Sub

' A macro cannot join Excel's own undo list, and must make this offer as its last act.
Public Sub OfferUndo()
    If undoCaption = "" Then Exit Sub
    Application.OnUndo undoCaption, "'" & ThisWorkbook.Name & "'!RemoveNewSheet"
    undoCaption = ""
End Sub

' For Undo, and after a command that failed half-way.
Public Sub RemoveNewSheet()
    Dim hadAlerts As Boolean
    If page Is Nothing Then Exit Sub
    hadAlerts = Application.DisplayAlerts
    Application.DisplayAlerts = False
    On Error Resume Next
    page.Delete
    Application.DisplayAlerts = hadAlerts
    ForgetNewSheet
End Sub

' From here on the sheet is the user's, and no later failure may remove it.
Public Sub ForgetNewSheet()
    Set page = Nothing
    undoCaption = ""
End Sub

Private Sub AddSheet(ByVal sheetName As String)
    Dim book As Workbook, free As String, number As Long
    Set book = ActiveWorkbook
    free = sheetName
    number = 1
    Do While HasSheet(book, free)
        number = number + 1
        free = sheetName & " " & number
    Loop
    SetSettingsAside
    Application.ScreenUpdating = False
    Set page = book.Worksheets.Add(After:=book.Sheets(book.Sheets.Count), Count:=1)
    page.Name = free
End Sub

Private Function HasSheet(ByVal book As Workbook, ByVal sheetName As String) As Boolean
    Dim other As Object
    For Each other In book.Sheets
        If StrComp(other.Name, sheetName, vbTextCompare) = 0 Then HasSheet = True
    Next other
End Function

' Where Excel can spill, a formula too long for an array does that.
Private Sub EnterArray(ByVal area As Range, ByVal formulaText As String)
    Dim anyVersion As Object
    If EnteredAsArray(area, formulaText) Then Exit Sub
    Set anyVersion = area.Cells(1, 1)
    On Error GoTo cannotSpill
    anyVersion.Formula2 = formulaText
    Exit Sub
cannotSpill:
    Err.Raise vbObjectError + 3, "xlreliab", TooLongText()
End Sub

Private Sub ApplyStyle(ByVal cell As Range, ByVal styleName As String)
    Select Case styleName
        Case "heading"
            cell.Font.Bold = True
        Case "input"
            cell.Interior.Color = ExcelColour(INPUT_COLOUR)
        Case "wrapped", "warning", "link"
            cell.WrapText = True
            cell.HorizontalAlignment = xlLeft
            cell.VerticalAlignment = xlTop
    End Select
    If styleName = "warning" Then cell.Font.Color = ExcelColour(WARNING_COLOUR)
    If styleName = "link" Then
        cell.Font.Color = ExcelColour(LINK_COLOUR)
        cell.Font.Underline = xlUnderlineStyleSingle
    End If
End Sub

' Without a printer Excel refuses these settings, and the sheet is still of use.
Private Sub SetPage(ByVal address As String, ByVal isChart As Boolean)
    On Error Resume Next
    With page.PageSetup
        .PrintArea = page.Range(address).Address
        .Orientation = IIf(isChart, xlPortrait, xlLandscape)
        .Zoom = False
        .FitToPagesWide = 1
        .FitToPagesTall = IIf(isChart, 1, False)
    End With
End Sub

Private Sub AddChart(ByVal place As Range)
    Set plot = page.ChartObjects.Add(place.Left, place.Top, place.Width, place.Height).Chart
    plot.ChartType = xlXYScatter
    plot.PlotVisibleOnly = False
    ' Excel may fill a new chart from the cells around the cursor.
    Do While plot.SeriesCollection.Count > 0
        plot.SeriesCollection(1).Delete
    Loop
End Sub

Private Function AddSeries(ByVal nameCell As String, ByVal xs As String, ByVal ys As String) As Series
    Dim added As Series
    Set added = plot.SeriesCollection.NewSeries
    added.Values = LinkTo(ys)
    added.XValues = LinkTo(xs)
    added.Name = LinkTo(nameCell)
    Set lastSeries = added
    Set AddSeries = added
End Function

Private Sub AsLine(ByVal added As Series, ByVal colour As Long, ByVal thickness As Double)
    added.ChartType = xlXYScatterLinesNoMarkers
    added.Format.Line.ForeColor.RGB = ExcelColour(colour)
    added.Format.Line.Weight = thickness
End Sub

Private Sub AsPoints(ByVal added As Series, ByVal colour As Long, ByVal diameter As Long)
    added.ChartType = xlXYScatter
    added.MarkerStyle = xlMarkerStyleCircle
    added.MarkerSize = diameter
    added.MarkerForegroundColor = ExcelColour(colour)
    added.MarkerBackgroundColor = ExcelColour(colour)
End Sub

' A label is the name of a one-point series, so it follows its cell in every version of Excel.
Private Sub AsLabel(ByVal added As Series, ByVal colour As Long, ByVal placement As String)
    added.ChartType = xlXYScatter
    added.MarkerStyle = xlMarkerStyleNone
    added.HasDataLabels = True
    With added.DataLabels
        .ShowSeriesName = True
        .ShowValue = False
        .Font.Color = ExcelColour(colour)
        Select Case placement
            Case "left"
                .Position = xlLabelPositionLeft
            Case "below"
                .Position = xlLabelPositionBelow
            Case Else
                .Position = xlLabelPositionCenter
        End Select
    End With
End Sub

Private Sub SetAxis(ByVal side As Axis, ByVal caption As String, ByVal low As Variant, _
                    ByVal high As Variant, ByVal numbered As Boolean)
    side.HasTitle = True
    side.AxisTitle.Text = caption
    If VarType(low) <> vbString Then side.MinimumScale = low
    If VarType(high) <> vbString Then side.MaximumScale = high
    side.HasMajorGridlines = numbered
    If numbered Then
        side.MajorGridlines.Format.Line.ForeColor.RGB = ExcelColour(GRID_COLOUR)
    Else
        ' A deleted axis would lose its title too.
        side.MajorTickMark = xlTickMarkNone
        side.TickLabelPosition = xlTickLabelPositionNone
        side.Format.Line.Visible = msoFalse
    End If
End Sub

Private Function LinkTo(ByVal address As String) As String
    LinkTo = "='" & Replace(page.Name, "'", "''") & "'!" & page.Range(address).Address
End Function

Private Function ExcelColour(ByVal colour As Long) As Long
    ExcelColour = RGB(colour \ 65536, (colour \ 256) Mod 256, colour Mod 256)
End Function
